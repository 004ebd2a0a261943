{{- if and .Values.postgresql.url .Values.disruptionBudget.enabled }}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "evenfeed.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "evenfeed.labels" . | nindent 4 }}
spec:
  maxUnavailable: {{ .Values.disruptionBudget.maxUnavailable }}
  selector:
    matchLabels:
      {{- include "evenfeed.selector" . | nindent 6 }}
{{- end }}
