{{- $tls := .Values.tls -}}
{{- if and $tls.clientCaSecret (not $tls.existingSecret) -}}
{{- fail "tls.clientCaSecret needs TLS: set tls.existingSecret too" -}}
{{- end -}}
{{- $selector := include "handsoff.serverSelector" . | fromYaml -}}
{{- $kept := include "handsoff.keptReplicas" . -}}
{{- /*
A disruption budget lets the next pod go as soon as the last one's successor is ready, whatever
minReadySeconds. So each pod waits out that time itself, and clients can learn of the successor.
*/ -}}
{{- $preStop := int .Values.rollout.preStopSeconds -}}
{{- if .Values.podDisruptionBudget.enabled -}}
{{- $preStop = add $preStop .Values.rollout.minReadySeconds -}}
{{- end -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "handsoff.fullname" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labels" . | nindent 4 }}
  {{- if $kept }}
  annotations:
    handsoff.io/replicas-kept: "true"
  {{- end }}
spec:
  {{- if not .Values.autoscaling.enabled }}
  replicas: {{ int .Values.replicaCount }}
  {{- else if $kept }}
  replicas: {{ $kept }}
  {{- end }}
  minReadySeconds: {{ int .Values.rollout.minReadySeconds }}
  strategy:
    type: RollingUpdate
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  selector:
    matchLabels: {{- toYaml $selector | nindent 6 }}
  template:
    metadata:
      labels: {{- include "handsoff.labelsWith" (list . (merge (dict) $selector .Values.podLabels)) | nindent 8 }}
      {{- with .Values.podAnnotations }}
      annotations: {{- toYaml . | nindent 8 }}
      {{- end }}
    spec:
      {{- include "handsoff.pod" . | nindent 6 }}
      # The sleep and the drain both count against this. The rest is for the JVM to exit.
      terminationGracePeriodSeconds: {{ add $preStop .Values.server.drainSeconds 10 }}
      {{- with .Values.priorityClassName }}
      priorityClassName: {{ quote . }}
      {{- end }}
      {{- with .Values.affinity }}
      affinity: {{- toYaml . | nindent 8 }}
      {{- end }}
      topologySpreadConstraints:
        {{- with .Values.topologySpreadConstraints }}
        {{- toYaml . | nindent 8 }}
        {{- else }}
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- toYaml $selector | nindent 14 }}
          # Spread each version by itself, or a rollout can end with all pods on one node.
          matchLabelKeys: [pod-template-hash]
        {{- end }}
      containers:
        - name: handsoff
          {{- include "handsoff.container" . | nindent 10 }}
          args:
            - serve
            {{- range .Values.server.extraArgs }}
            - {{ include "handsoff.literal" . }}
            {{- end }}
          env:
            - name: JAVA_TOOL_OPTIONS
              value: {{ include "handsoff.literal" (include "handsoff.jvmOptions" .) }}
            - name: HANDSOFF_HOST
              value: 0.0.0.0
            - name: HANDSOFF_PORT
              value: {{ include "handsoff.grpcPort" . | quote }}
            - name: HANDSOFF_METRICS_PORT
              value: {{ include "handsoff.metricsPort" . | quote }}
            - name: HANDSOFF_ENGINE
              value: {{ .Values.server.engine | quote }}
            - name: HANDSOFF_LOG_FORMAT
              value: {{ .Values.server.logFormat | quote }}
            - name: HANDSOFF_DRAIN_TIMEOUT
              value: {{ int .Values.server.drainSeconds | quote }}
            {{- if .Values.auth.enabled }}
            - name: HANDSOFF_TOKEN_FILE
              value: {{ print "/etc/handsoff/token/" (include "handsoff.tokenKey" .) | quote }}
            {{- else if not $tls.clientCaSecret }}
            - name: HANDSOFF_ALLOW_ANONYMOUS
              value: "true"
            {{- end }}
            {{- if $tls.existingSecret }}
            - name: HANDSOFF_TLS_CERT
              value: /etc/handsoff/tls/tls.crt
            - name: HANDSOFF_TLS_KEY
              value: /etc/handsoff/tls/tls.key
            {{- end }}
            {{- if $tls.clientCaSecret }}
            - name: HANDSOFF_TLS_CLIENT_CA
              value: /etc/handsoff/client-ca/ca.crt
            {{- end }}
            {{- with .Values.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - name: grpc
              containerPort: {{ include "handsoff.grpcPort" . }}
            - name: metrics
              containerPort: {{ include "handsoff.metricsPort" . }}
          # By HTTP, because the kubelet's gRPC probes cannot use TLS.
          startupProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: {path: /readyz, port: metrics}
            periodSeconds: 5
            timeoutSeconds: 3
            failureThreshold: 3
          # Patient, since a restart ends every stream of the pod.
          livenessProbe:
            httpGet: {path: /healthz, port: metrics}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          {{- with $preStop }}
          lifecycle:
            preStop:
              sleep:
                seconds: {{ . }}
          {{- end }}
          resources: {{- toYaml .Values.resources | nindent 12 }}
          terminationMessagePolicy: FallbackToLogsOnError
          volumeMounts:
            - name: tmp
              mountPath: /tmp
            {{- if .Values.auth.enabled }}
            {{- include "handsoff.secretMount" "token" | nindent 12 }}
            {{- end }}
            {{- if $tls.existingSecret }}
            {{- include "handsoff.secretMount" "tls" | nindent 12 }}
            {{- end }}
            {{- if $tls.clientCaSecret }}
            {{- include "handsoff.secretMount" "client-ca" | nindent 12 }}
            {{- end }}
      volumes:
        {{- include "handsoff.tmpVolume" . | nindent 8 }}
        {{- if .Values.auth.enabled }}
        {{- include "handsoff.secretVolume" (list "token" (include "handsoff.tokenSecret" .) (include "handsoff.tokenKey" .)) | nindent 8 }}
        {{- end }}
        {{- with $tls.existingSecret }}
        {{- include "handsoff.secretVolume" (list "tls" . "tls.crt" "tls.key") | nindent 8 }}
        {{- end }}
        {{- with $tls.clientCaSecret }}
        {{- include "handsoff.secretVolume" (list "client-ca" . "ca.crt") | nindent 8 }}
        {{- end }}
