{{- if .Values.autoscaling.enabled -}}
{{- if gt (int .Values.autoscaling.minReplicas) (int .Values.autoscaling.maxReplicas) -}}
{{- fail "autoscaling.minReplicas is above autoscaling.maxReplicas: raise the second" -}}
{{- end -}}
{{- if not (or (dig "requests" "cpu" "" .Values.resources) .Values.resources.limits.cpu) -}}
{{- fail "autoscaling measures CPU against the request: set resources.requests.cpu" -}}
{{- end -}}
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: {{ include "handsoff.fullname" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labels" . | nindent 4 }}
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: {{ include "handsoff.fullname" . | quote }}
  minReplicas: {{ int .Values.autoscaling.minReplicas }}
  maxReplicas: {{ int .Values.autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: {{ int .Values.autoscaling.targetCPUUtilizationPercentage }}
  behavior:
    # A new JVM is busy compiling, which is no reason for another.
    scaleUp:
      stabilizationWindowSeconds: 60
    # The streams of a pod that goes must move, so pods go one at a time.
    scaleDown:
      policies:
        - type: Pods
          value: 1
          periodSeconds: 120
{{- end }}
