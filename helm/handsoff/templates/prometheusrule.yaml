{{- if .Values.prometheusRule.enabled -}}
{{- $release := printf "job=%q, namespace=%q" (include "handsoff.fullname" .) .Release.Namespace -}}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "handsoff.fullname" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labelsWith" (list . .Values.prometheusRule.labels) | nindent 4 }}
spec: {{- .Files.Get "files/alerts.yaml" | replace "job=\"handsoff\"" $release | fromYaml | toYaml | nindent 2 }}
{{- end }}
