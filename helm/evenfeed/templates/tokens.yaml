{{- if not .Values.tokens.existingSecret }}
{{- $installed := lookup "v1" "Secret" .Release.Namespace (include "evenfeed.tokensSecret" .) }}
{{- $fresh := printf "writer %s\nreader %s\n" (randAlphaNum 40) (randAlphaNum 40) | b64enc }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "evenfeed.name" . }}-tokens
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "evenfeed.labels" . | nindent 4 }}
  annotations:
    helm.sh/resource-policy: keep
type: Opaque
data:
  # An upgrade keeps the installed file, with any tokens that were rotated in it.
  {{ quote .Values.tokens.key }}: {{ dig "data" .Values.tokens.key $fresh $installed | quote }}
{{- end }}
