<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <!-- The layout of a built checkout without its sources, so that every documented command works. -->
  <fileSets>
    <fileSet>
      <directory>${project.basedir}/..</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>CHANGELOG.md</include>
        <include>CONTRIBUTING.md</include>
        <include>conf/**</include>
        <include>docs/**</include>
        <include>submit/topoflock</include>
        <include>submit/locale.sh</include>
        <include>submit/jvm.options</include>
        <include>submit/cluster/**</include>
        <include>submit/target/topoflock.jar</include>
        <include>submit/target/spark/jars/*.jar</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
