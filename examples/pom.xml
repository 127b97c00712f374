<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.auspex</groupId>
    <artifactId>auspex-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>auspex-examples</artifactId>
  <description>Experiments, each run as a test, and tests of the whole product.</description>

  <dependencies>
    <dependency>
      <groupId>org.auspex</groupId>
      <artifactId>auspex-compiler</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel</artifactId>
      <version>0.20.2</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <forkCount>2</forkCount>
  </properties>

</project>
