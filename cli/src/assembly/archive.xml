<?xml version="1.0" encoding="UTF-8"?>
<!-- What runs outside the checkout, with only a JRE. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>zip</format>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>${project.build.directory}/handsoff.jar</source>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>src/main/dist/bin/handsoff</source>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
      <lineEnding>unix</lineEnding>
    </file>
    <file>
      <source>src/main/dist/handsoff</source>
      <fileMode>0755</fileMode>
      <lineEnding>unix</lineEnding>
    </file>
    <file>
      <source>src/main/dist/bin/handsoff.cmd</source>
      <outputDirectory>bin</outputDirectory>
      <lineEnding>dos</lineEnding>
    </file>
    <file>
      <source>../proto/src/main/protobuf/handsoff/v1/solver.proto</source>
      <outputDirectory>proto/handsoff/v1</outputDirectory>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>..</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>helm/handsoff/**</include>
        <include>matlab/handsoff.m</include>
        <!-- Where the manual links to it. The copy above suits an import path. -->
        <include>proto/src/main/protobuf/**</include>
        <include>schema/**</include>
      </includes>
      <excludes>
        <exclude>**/target/**</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>${notices.folder}</directory>
      <outputDirectory>third-party</outputDirectory>
      <!-- A pattern leaves out the empty folders of jars that carry nothing. -->
      <includes>
        <include>**/*.txt</include>
        <include>**/*.proto</include>
        <include>**/LICENSE*</include>
        <include>**/NOTICE*</include>
      </includes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <!-- Only the compiler needs it, and it is not on the class path. -->
      <excludes>
        <exclude>org.jspecify:jspecify</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
