{{- if .Values.test.enabled -}}
{{- $test := .Values.test -}}
{{- $tls := .Values.tls.existingSecret -}}
{{- $ca := and $tls $test.caKey -}}
{{- $identity := and $tls $test.clientSecret -}}
{{- if and $tls .Values.tls.clientCaSecret (not $identity) -}}
{{- fail "under tls.clientCaSecret the test pod needs a client certificate: set test.clientSecret, or test.enabled=false" -}}
{{- end -}}
# Solves an example through the Service. The command fails unless it gets a plan.
apiVersion: v1
kind: Pod
metadata:
  name: {{ printf "%s-test" (include "handsoff.fullname" .) | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labelsWith" (list . (include "handsoff.testSelector" . | fromYaml)) | nindent 4 }}
  annotations:
    helm.sh/hook: test
    # It stays until the next test, so that `helm test --logs` can read it.
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  {{- include "handsoff.pod" . | nindent 2 }}
  restartPolicy: Never
  activeDeadlineSeconds: 240
  containers:
    - name: solve
      {{- include "handsoff.container" . | nindent 6 }}
      args:
        - solve
        - /app/examples/rendezvous.yaml
        - {{ printf "--server=%s:%d" (include "handsoff.host" .) (int .Values.service.port) | quote }}
        {{- if .Values.auth.enabled }}
        - {{ print "--token-file=/etc/handsoff/token/" (include "handsoff.tokenKey" .) | quote }}
        {{- end }}
        {{- if $ca }}
        - {{ print "--tls-ca=/etc/handsoff/ca/" $ca | quote }}
        {{- else if $tls }}
        - --tls
        {{- end }}
        {{- if and $tls $test.serverName }}
        - {{ include "handsoff.literal" (print "--tls-server-name=" $test.serverName) }}
        {{- end }}
        {{- if $identity }}
        - --tls-cert=/etc/handsoff/identity/tls.crt
        - --tls-key=/etc/handsoff/identity/tls.key
        {{- end }}
      resources:
        requests: {cpu: 100m, memory: 256Mi}
        limits: {cpu: 1, memory: 256Mi}
      volumeMounts:
        - name: tmp
          mountPath: /tmp
        {{- if .Values.auth.enabled }}
        {{- include "handsoff.secretMount" "token" | nindent 8 }}
        {{- end }}
        {{- if $ca }}
        {{- include "handsoff.secretMount" "ca" | nindent 8 }}
        {{- end }}
        {{- if $identity }}
        {{- include "handsoff.secretMount" "identity" | nindent 8 }}
        {{- end }}
  volumes:
    {{- include "handsoff.tmpVolume" . | nindent 4 }}
    {{- if .Values.auth.enabled }}
    {{- include "handsoff.secretVolume" (list "token" (include "handsoff.tokenSecret" .) (include "handsoff.tokenKey" .)) | nindent 4 }}
    {{- end }}
    {{- if $ca }}
    {{- include "handsoff.secretVolume" (list "ca" $tls $ca) | nindent 4 }}
    {{- end }}
    {{- if $identity }}
    {{- include "handsoff.secretVolume" (list "identity" $identity "tls.crt" "tls.key") | nindent 4 }}
    {{- end }}
{{- end }}
