<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gramsteer</groupId>
    <artifactId>gramsteer-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>gramsteer-backend-nd4j</artifactId>
  <description>The ND4J backend, on the CPU.</description>

  <properties>
    <module.name>org.gramsteer.backend.nd4j</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-api</artifactId>
    </dependency>
  </dependencies>
</project>
