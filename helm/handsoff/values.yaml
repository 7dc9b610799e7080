# docs/kubernetes.md explains these; values.schema.json checks them.

image:
  # No image is published: build one and name it here.
  repository: handsoff
  # By default the chart's appVersion.
  tag: ""
  # sha256:..., which takes the place of the tag.
  digest: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

# The name of the Service and the stem of all other names. By default RELEASE-handsoff, or the
# release's name if that contains "handsoff".
fullnameOverride: ""

# Ignored under the autoscaler.
replicaCount: 2

server:
  # commons-math, dual-simplex or interior-point.
  engine: commons-math
  # json or text.
  logFormat: json
  # How long calls in flight may take to finish when a pod stops.
  drainSeconds: 20
  # More flags of `handsoff serve`, such as --max-sessions=2000.
  extraArgs: []

auth:
  # false admits callers without a token: all of them, unless tls.clientCaSecret is set.
  enabled: true
  # A Secret of yours with one token a line. By default a token is generated at the first install.
  existingSecret: ""
  # The key in that Secret.
  existingSecretKey: token

tls:
  # A Secret with tls.crt and tls.key. Turns TLS on.
  existingSecret: ""
  # A Secret with ca.crt. Clients must then show a certificate signed by it.
  clientCaSecret: ""

resources:
  requests:
    cpu: 1
    memory: 1Gi
  # No CPU limit: throttling would stall control steps.
  limits:
    memory: 1Gi

jvm:
  # The heap's share of the memory limit. The rest is for network buffers, code and threads.
  heapPercent: 50
  # The JVM's own choice depends on the size of the pod. G1, Parallel, Serial, Shenandoah or Z.
  collector: G1
  # More options, one an item. They come last, and so win over the heap and the processor count.
  extraOptions: []

service:
  type: ClusterIP
  port: 50051
  annotations: {}

rollout:
  # How long a new pod is ready before an old one stops: time for clients' DNS to learn of it.
  minReadySeconds: 30
  # How long a stopping pod still serves: time for the Services to stop sending calls to it.
  preStopSeconds: 5

# With it, a stopping pod serves for rollout.minReadySeconds longer: evictions do not wait for that.
podDisruptionBudget:
  enabled: true
  maxUnavailable: 1

autoscaling:
  enabled: false
  minReplicas: 2
  maxReplicas: 10
  # Of the CPU request. Low, because a new pod takes only new streams.
  targetCPUUtilizationPercentage: 60

networkPolicy:
  enabled: false
  # Who may call, and who may scrape: lists of NetworkPolicy peers. An empty list admits nobody.
  clients:
    - podSelector: {}
  scrapers:
    - podSelector: {}

# These two need the Prometheus Operator. The labels are those that your Prometheus selects by.
serviceMonitor:
  enabled: false
  interval: 30s
  labels: {}
prometheusRule:
  enabled: false
  labels: {}

# A ConfigMap for Grafana's dashboard sidecar.
dashboard:
  enabled: false
  labels:
    grafana_dashboard: "1"
  annotations: {}

# The pod of `helm test`. All but `enabled` matter only under TLS.
test:
  enabled: true
  # The name in the server's certificate. By default NAME.NAMESPACE.svc.
  serverName: ""
  # The key of tls.existingSecret that holds its authority. "" trusts those that Java does.
  caKey: ca.crt
  # A Secret with tls.crt and tls.key to show. Needed with tls.clientCaSecret.
  clientSecret: ""

podAnnotations: {}
podLabels: {}
extraEnv: []
priorityClassName: ""
nodeSelector: {}
tolerations: []
affinity: {}
# By default, replicas prefer different nodes.
topologySpreadConstraints: []

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 65532
  runAsGroup: 65532
  fsGroup: 65532
  seccompProfile:
    type: RuntimeDefault
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities:
    drop: [ALL]
