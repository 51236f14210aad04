<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gramsteer</groupId>
    <artifactId>gramsteer-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>gramsteer-bench</artifactId>
  <description>JMH benchmarks and the paper's experiments.</description>

  <properties>
    <module.name>org.gramsteer.bench</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-systems</artifactId>
    </dependency>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-backend-simd</artifactId>
    </dependency>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-backend-ejml</artifactId>
    </dependency>
  </dependencies>
</project>
