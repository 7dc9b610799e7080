{{- if .Values.dashboard.enabled -}}
{{- $release := printf "%s/%s" .Release.Namespace (include "handsoff.fullname" .) -}}
{{- /* Grafana refuses two dashboards with one uid or title, and a cluster may have two releases. */ -}}
{{- $own := dict "uid" (printf "handsoff-%s" (sha256sum $release | trunc 12)) "title" (printf "handsoff (%s)" $release) -}}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ printf "%s-dashboard" (include "handsoff.fullname" .) | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labelsWith" (list . .Values.dashboard.labels) | nindent 4 }}
  {{- with .Values.dashboard.annotations }}
  annotations: {{- toYaml . | nindent 4 }}
  {{- end }}
data:
  {{ $own.uid }}.json: {{ mergeOverwrite (.Files.Get "files/dashboard.json" | fromJson) $own | toJson | quote }}
{{- end }}
