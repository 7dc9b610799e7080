{{/* The JVM's options, which follow from the pod's resources. */}}
{{- define "handsoff.jvmOptions" -}}
{{- $options := list
  (printf "-XX:MaxRAMPercentage=%d" (int .Values.jvm.heapPercent))
  (printf "-XX:+Use%sGC" .Values.jvm.collector)
  "-XX:+ExitOnOutOfMemoryError" -}}

{{- /*
Without a CPU limit the JVM would size its threads for the whole node. It is told of at least two
processors, so that the server can keep one for streams during a long solve.
*/ -}}
{{- with .Values.resources.limits.cpu | default (dig "requests" "cpu" "" .Values.resources) | toString -}}
{{- $cores := divf (trimSuffix "m" .) (ternary 1000 1 (hasSuffix "m" .)) -}}
{{- $options = append $options (printf "-XX:ActiveProcessorCount=%d" (max 2 (ceil $cores))) -}}
{{- end -}}

{{- /* The JVM splits the variable at spaces, but not within quotes. */ -}}
{{- range .Values.jvm.extraOptions -}}
{{- $options = append $options (replace "'" `'"'"'` . | squote) -}}
{{- end -}}
{{ join " " $options }}
{{- end -}}
