{{/* What the server's pods and the test pod have in common. */}}
{{- define "handsoff.pod" -}}
automountServiceAccountToken: false
# A Service named handsoff would otherwise set HANDSOFF_PORT to tcp://...
enableServiceLinks: false
{{- range $key := list "imagePullSecrets" "nodeSelector" "tolerations" }}
{{- with get $.Values $key }}
{{ $key }}: {{- toYaml . | nindent 2 }}
{{- end }}
{{- end }}
securityContext: {{- toYaml .Values.podSecurityContext | nindent 2 }}
{{- end -}}

{{- define "handsoff.container" -}}
{{- with .Values.image -}}
{{- $version := ternary (printf ":%s" (.tag | default $.Chart.AppVersion)) (printf "@%s" .digest) (empty .digest) -}}
image: {{ print .repository $version | quote }}
imagePullPolicy: {{ .pullPolicy | quote }}
{{- end }}
securityContext: {{- toYaml .Values.securityContext | nindent 2 }}
{{- end -}}

{{/* An argument or a variable's value. Kubernetes expands $(NAME) in those, and reads $$ as $. */}}
{{- define "handsoff.literal" -}}
{{ replace "$" "$$" . | quote }}
{{- end -}}

{{/*
Takes (list NAME SECRET KEY...): a volume with just those keys of a Secret, readable through the
pod's fsGroup. Mounted whole, never by subPath, so that a changed Secret reaches a running pod.
*/}}
{{- define "handsoff.secretVolume" -}}
- name: {{ index . 0 }}
  secret:
    secretName: {{ index . 1 | quote }}
    defaultMode: 288 # 0440
    items:
      {{- range slice . 2 }}
      - key: {{ quote . }}
        path: {{ quote . }}
      {{- end }}
{{- end -}}

{{- define "handsoff.secretMount" -}}
- name: {{ . }}
  mountPath: /etc/handsoff/{{ . }}
  readOnly: true
{{- end -}}

{{/* Netty unpacks its native library here, so it must be writable and executable. */}}
{{- define "handsoff.tmpVolume" -}}
- name: tmp
  emptyDir:
    sizeLimit: 64Mi
{{- end -}}
