<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.example</groupId>
  <artifactId>swing-up</artifactId>
  <version>1.0</version>
  <description>Uses Gramsteer as a library.</description>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <backend>simd</backend>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.gramsteer</groupId>
        <artifactId>gramsteer-bom</artifactId>
        <version>0.1.0</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-core</artifactId>
    </dependency>
    <!-- This dependency alone picks the backend. Try -Dbackend=ejml or -Dbackend=nd4j. -->
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-backend-${backend}</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <configuration>
          <executable>java</executable>
          <commandlineArgs>-classpath %classpath org.example.SwingUp</commandlineArgs>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
