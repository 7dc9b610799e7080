{{/* A Service's name starts with a letter, has no dot, and fits in 63 characters with -headless. */}}
{{- define "handsoff.fullname" -}}
{{- $name := ternary .Release.Name (printf "%s-handsoff" .Release.Name) (contains "handsoff" .Release.Name) -}}
{{- $name = regexReplaceAll "^[0-9]" $name "handsoff-${0}" -}}
{{- .Values.fullnameOverride | default $name | replace "." "-" | trunc 54 | trimAll "-" -}}
{{- end -}}

{{- define "handsoff.headlessName" -}}
{{ include "handsoff.fullname" . }}-headless
{{- end -}}

{{- define "handsoff.host" -}}
{{ include "handsoff.fullname" . }}.{{ .Release.Namespace }}.svc
{{- end -}}

{{- define "handsoff.tokenSecret" -}}
{{ .Values.auth.existingSecret | default (printf "%s-token" (include "handsoff.fullname" .)) }}
{{- end -}}

{{- define "handsoff.tokenKey" -}}
{{ ternary "token" .Values.auth.existingSecretKey (empty .Values.auth.existingSecret) }}
{{- end -}}

{{/* The ports in a pod. Clients of the headless Service dial the first directly. */}}
{{- define "handsoff.grpcPort" -}}50051{{- end -}}
{{- define "handsoff.metricsPort" -}}9464{{- end -}}

{{- define "handsoff.releaseLabels" -}}
app.kubernetes.io/name: handsoff
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{/* The component keeps the test pod out of the Services and the disruption budget. */}}
{{- define "handsoff.serverSelector" -}}
{{ include "handsoff.releaseLabels" . }}
app.kubernetes.io/component: server
{{- end -}}

{{- define "handsoff.testSelector" -}}
{{ include "handsoff.releaseLabels" . }}
app.kubernetes.io/component: test
{{- end -}}

{{- define "handsoff.labels" -}}
{{ include "handsoff.releaseLabels" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service | quote }}
helm.sh/chart: {{ printf "%s-%s" .Chart.Name .Chart.Version | replace "+" "_" | quote }}
{{- end -}}

{{/* Takes (list $ LABELS): the user's labels, with the chart's own winning. */}}
{{- define "handsoff.labelsWith" -}}
{{ merge (include "handsoff.labels" (first .) | fromYaml) (last . | default dict) | toYaml }}
{{- end -}}
