<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.eigenpeel</groupId>
    <artifactId>eigenpeel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>eigenpeel-coordinator</artifactId>
  <description>One job: its plan, rounds, error metric and checkpoints.</description>

  <dependencies>
    <dependency>
      <groupId>org.eigenpeel</groupId>
      <artifactId>eigenpeel-protocol</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.eigenpeel</groupId>
      <artifactId>eigenpeel-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.pekko</groupId>
      <artifactId>pekko-actor-testkit-typed_2.13</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
