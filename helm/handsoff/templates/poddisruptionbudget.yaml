{{- if .Values.podDisruptionBudget.enabled -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "handsoff.fullname" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labels" . | nindent 4 }}
spec:
  maxUnavailable: {{ toJson .Values.podDisruptionBudget.maxUnavailable }}
  # A pod that never becomes ready must not hold up the draining of its node.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {{- include "handsoff.serverSelector" . | nindent 6 }}
{{- end }}
