<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <fileMode>0644</fileMode>
    </dependencySet>
  </dependencySets>

  <fileSets>
    <fileSet>
      <directory>${project.basedir}/src/main/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
      <excludes>
        <exclude>*.cmd</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/src/main/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <lineEnding>crlf</lineEnding>
      <includes>
        <include>*.cmd</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}/licenses</directory>
      <outputDirectory>licenses</outputDirectory>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>LICENSE</include>
        <include>README.md</include>
        <include>api/c/**</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>linuxcnc/*</include>
        <include>proto/**</include>
      </includes>
      <excludes>
        <exclude>**/target/**</exclude>
        <exclude>**/__pycache__/**</exclude>
      </excludes>
    </fileSet>

    <!-- The two libraries, laid out as a Maven repository. -->
    <fileSet>
      <directory>${project.basedir}/../core/target</directory>
      <outputDirectory>maven/dev/evenfeed/evenfeed-core/${project.version}</outputDirectory>
      <includes>
        <include>evenfeed-core-${project.version}*</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.basedir}/../api/target</directory>
      <outputDirectory>maven/dev/evenfeed/evenfeed-api/${project.version}</outputDirectory>
      <includes>
        <include>evenfeed-api-${project.version}*</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
