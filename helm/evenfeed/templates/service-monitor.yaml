{{- if .Values.serviceMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "evenfeed.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "evenfeed.labels" . | nindent 4 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  selector:
    matchLabels:
      {{- include "evenfeed.selector" . | nindent 6 }}
      app.kubernetes.io/component: api
  endpoints:
    - port: http
      path: /actuator/prometheus
      scheme: {{ include "evenfeed.scheme" . }}
      interval: {{ quote .Values.serviceMonitor.interval }}
      {{- if .Values.tls.existingSecret }}
      tlsConfig:
        {{- if .Values.serviceMonitor.tlsConfig }}
        {{- toYaml .Values.serviceMonitor.tlsConfig | nindent 8 }}
        {{- else }}
        serverName: {{ include "evenfeed.name" . }}.{{ .Release.Namespace }}.svc
        ca:
          secret:
            name: {{ quote .Values.tls.existingSecret }}
            key: ca.crt
        {{- end }}
      {{- end }}
{{- end }}
