{{- if .Values.serviceMonitor.enabled -}}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "handsoff.fullname" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labelsWith" (list . .Values.serviceMonitor.labels) | nindent 4 }}
spec:
  selector:
    matchLabels:
      {{- include "handsoff.releaseLabels" . | nindent 6 }}
      app.kubernetes.io/component: headless
  endpoints:
    - port: metrics
      path: /metrics
      interval: {{ .Values.serviceMonitor.interval | quote }}
      relabelings:
        - action: replace
          targetLabel: job
          replacement: {{ include "handsoff.fullname" . | quote }}
{{- end }}
