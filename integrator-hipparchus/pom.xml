<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gramsteer</groupId>
    <artifactId>gramsteer-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>gramsteer-integrator-hipparchus</artifactId>
  <description>Hipparchus' Dormand-Prince 8(5,3) as an integrator.</description>

  <properties>
    <module.name>org.gramsteer.integrator.hipparchus</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-ode</artifactId>
      <version>${hipparchus.version}</version>
    </dependency>
  </dependencies>
</project>
