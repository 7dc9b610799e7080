# Its name resolves to every ready pod, so that a client can balance and fail over by itself. The
# metrics, which need no token, are only here: the other Service may be open to the outside.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "handsoff.headlessName" . | quote }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "handsoff.labels" . | nindent 4 }}
    app.kubernetes.io/component: headless
spec:
  clusterIP: None
  selector: {{- include "handsoff.serverSelector" . | nindent 4 }}
  ports:
    - name: grpc
      port: {{ include "handsoff.grpcPort" . }}
      targetPort: grpc
      appProtocol: {{ ternary "kubernetes.io/h2c" "tls" (empty .Values.tls.existingSecret) }}
    - name: metrics
      port: {{ include "handsoff.metricsPort" . }}
      targetPort: metrics
      appProtocol: http
