{{- if and .Values.auth.enabled (not .Values.auth.existingSecret) -}}
{{- $name := include "handsoff.tokenSecret" . -}}
{{- $kept := lookup "v1" "Secret" .Release.Namespace $name | dig "data" "token" "" -}}
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labels" . | nindent 4 }}
  annotations:
    # Clients hold this token, so it outlives an uninstall, or being named as auth.existingSecret.
    helm.sh/resource-policy: keep
type: Opaque
data:
  token: {{ $kept | default (randAlphaNum 43 | b64enc) | quote }}
{{- end }}
