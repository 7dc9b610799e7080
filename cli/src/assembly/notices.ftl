<#-- The license plugin fills this in from the libraries' own POMs. -->
Third-party notices

handsoff comes with the libraries below, each unmodified and in a jar of its own. Their authors hold
the copyright, and each is under the licence named here. This file grants no licence to handsoff.

Beside this file, "texts" has the Apache License 2.0 and the GNU Lesser General Public License 2.1,
and "libraries" has the licences and notices that the jars carry. That of Protocol Buffers stands at
the top of its empty.proto. Each library's source is at its address, and in Maven Central as the
"sources" jar of the same coordinates.

JFreeChart, which draws the plots, is under the Lesser General Public License. You may replace its
jar with a version of your own under the same file name.
<#list dependencyMap as entry>
<#assign library = entry.getKey()>

${library.groupId}:${library.artifactId}:${library.version}
  ${entry.getValue()?join("; ")}
<#if library.url??>
  ${library.url}
</#if>
</#list>
