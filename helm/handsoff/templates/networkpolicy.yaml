{{- if .Values.networkPolicy.enabled -}}
{{- $clients := .Values.networkPolicy.clients -}}
{{- if .Values.test.enabled -}}
{{- $test := include "handsoff.testSelector" . | fromYaml -}}
{{- $clients = append $clients (dict "podSelector" (dict "matchLabels" $test)) -}}
{{- end -}}
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ include "handsoff.fullname" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labels" . | nindent 4 }}
spec:
  podSelector:
    matchLabels: {{- include "handsoff.serverSelector" . | nindent 6 }}
  # With no egress rule, since the server calls nobody.
  policyTypes: [Ingress, Egress]
  {{- /* A rule with no peers would admit everyone, so it is left out. */}}
  {{- if or $clients .Values.networkPolicy.scrapers }}
  ingress:
    {{- range $port, $peers := dict "grpc" $clients "metrics" .Values.networkPolicy.scrapers }}
    {{- if $peers }}
    - ports:
        - port: {{ include (printf "handsoff.%sPort" $port) $ }}
      from: {{- toYaml $peers | nindent 8 }}
    {{- end }}
    {{- end }}
  {{- end }}
{{- end }}
