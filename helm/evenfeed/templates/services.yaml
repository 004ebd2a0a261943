apiVersion: v1
kind: Service
metadata:
  name: {{ include "evenfeed.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "evenfeed.labels" . | nindent 4 }}
    app.kubernetes.io/component: api
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "evenfeed.selector" . | nindent 4 }}
  ports:
    - name: grpc
      port: {{ .Values.service.grpcPort }}
      targetPort: grpc
      appProtocol: {{ if .Values.tls.existingSecret }}tls{{ else }}grpc{{ end }}
    - name: http
      port: {{ .Values.service.httpPort }}
      targetPort: http
      appProtocol: {{ include "evenfeed.scheme" . }}
---
# Its name resolves to every ready pod, so that a gRPC client can balance calls, not only connections.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "evenfeed.name" . }}-headless
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "evenfeed.labels" . | nindent 4 }}
spec:
  clusterIP: None
  selector:
    {{- include "evenfeed.selector" . | nindent 4 }}
  ports:
    - name: grpc
      port: 9090
      targetPort: grpc
