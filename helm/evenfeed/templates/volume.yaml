{{- if not (or .Values.postgresql.url .Values.persistence.existingClaim) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "evenfeed.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "evenfeed.labels" . | nindent 4 }}
  annotations:
    # Neither an uninstall nor a move to PostgreSQL deletes the plans.
    helm.sh/resource-policy: keep
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.persistence.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests:
      storage: {{ quote .Values.persistence.size }}
{{- end }}
