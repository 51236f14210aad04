<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.gramsteer</groupId>
    <artifactId>gramsteer-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>gramsteer-cli</artifactId>
  <description>The command.</description>

  <properties>
    <module.name>org.gramsteer.cli</module.name>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <!-- ./gramsteer asks for the archive as a plain folder, in a place of its own. -->
    <archive.format>tar.gz</archive.format>
    <archive.directory>${project.build.directory}</archive.directory>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-io</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-systems</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-backend-simd</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-backend-ejml</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.gramsteer</groupId>
      <artifactId>gramsteer-integrator-hipparchus</artifactId>
      <scope>runtime</scope>
    </dependency>
    <!-- The HDF5 reader and some plug-ins log through SLF4J, which complains if it finds no logger. -->
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.18</version>
      <scope>runtime</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <archive>
            <manifest>
              <mainClass>org.gramsteer.cli.Main</mainClass>
              <addClasspath>true</addClasspath>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
        <executions>
          <execution>
            <id>archive</id>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
            <configuration>
              <descriptors>
                <descriptor>src/main/archive/archive.xml</descriptor>
              </descriptors>
              <formats>
                <format>${archive.format}</format>
              </formats>
              <outputDirectory>${archive.directory}</outputDirectory>
              <finalName>gramsteer-${project.version}</finalName>
              <appendAssemblyId>false</appendAssemblyId>
              <attach>false</attach>
              <tarLongFileMode>posix</tarLongFileMode>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
