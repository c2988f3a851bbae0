<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.topoflock</groupId>
    <artifactId>topoflock-site</artifactId>
    <version>1</version>
    <relativePath>../site.xml</relativePath>
  </parent>
  <artifactId>topoflock-site-spark-yarn</artifactId>
  <packaging>pom</packaging>
  <description>A Spark with support for YARN.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
      <version>4.2.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-yarn_2.13</artifactId>
      <version>4.2.1</version>
    </dependency>
  </dependencies>
</project>
