{{/*
Under the autoscaler: the running number of replicas if the Deployment must go on stating it, and
otherwise nothing. Kubernetes resets `replicas` to 1 when the field is withdrawn, but a stated number
comes back with a rollback, so it is left out wherever that is safe.

Applied on the server's side (Helm 4), it is safe once another manager, such as the autoscaler, has
taken the field. Patched by the client (Helm 3), it is safe only if the last manifest left it out too.
*/}}
{{- define "handsoff.keptReplicas" -}}
{{- if .Values.autoscaling.enabled -}}
{{- $name := include "handsoff.fullname" . -}}
{{- with $running := lookup "apps/v1" "Deployment" .Release.Namespace $name -}}
  {{- $autoscaler := lookup "autoscaling/v2" "HorizontalPodAutoscaler" $.Release.Namespace $name -}}
  {{- $keep := or (not $autoscaler) (dig "annotations" "handsoff.io/replicas-kept" "" .metadata) -}}
  {{- range .metadata.managedFields -}}
    {{- $fields := dig "fieldsV1" "f:spec" dict . -}}
    {{- /* Helm's name as a manager varies. It is the one that set the selector. */ -}}
    {{- if hasKey $fields "f:selector" -}}
      {{- $keep = or (hasKey $fields "f:replicas") (and $keep (ne .operation "Apply")) -}}
    {{- end -}}
  {{- end -}}
  {{- /* At zero replicas the autoscaler would never start. */ -}}
  {{- if $keep }}{{ max 1 $running.spec.replicas }}{{ end -}}
{{- end -}}
{{- end -}}
{{- end -}}
