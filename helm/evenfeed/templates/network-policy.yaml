{{- if .Values.networkPolicy.enabled }}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "evenfeed.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "evenfeed.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels:
      {{- include "evenfeed.selector" . | nindent 6 }}
  policyTypes: [Ingress]
  # A port without peers gets no rule: a rule without peers would admit everybody.
  ingress:
    {{- range $port, $peers := dict "grpc" .Values.networkPolicy.grpcFrom "http" .Values.networkPolicy.httpFrom }}
    {{- if $peers }}
    - ports:
        - port: {{ $port }}
      from:
        {{- toYaml $peers | nindent 8 }}
    {{- end }}
    {{- end }}
{{- end }}
