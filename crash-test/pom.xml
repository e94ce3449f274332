<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.varve</groupId>
    <artifactId>varve-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>varve-crash-test</artifactId>
  <description>Puts a store through simulated power cuts and I/O faults, or through real kills.</description>

  <properties>
    <!-- Its tests wait for the disk or use one thread, so two classes run at a time. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.varve</groupId>
      <artifactId>varve-store</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
