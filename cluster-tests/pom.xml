<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.topoflock</groupId>
    <artifactId>topoflock-parent</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>topoflock-cluster-tests</artifactId>
  <description>Sweeps on Slurm, YARN, Spark 4.0 and S3, each started on this machine.</description>

  <properties>
    <!-- One more than elsewhere, since these tests wait for their schedulers. -->
    <test.forks>3</test.forks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.topoflock</groupId>
      <artifactId>topoflock-submit</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.topoflock</groupId>
      <artifactId>topoflock-submit</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.topoflock</groupId>
      <artifactId>topoflock-sim-kernel</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_2.13</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-client-minicluster</artifactId>
      <version>${hadoop.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- YARN's resource manager makes certificates with it. -->
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcpkix-jdk18on</artifactId>
      <version>1.82</version>
      <scope>test</scope>
    </dependency>
    <!-- This also leaves the jars where install-s3.sh finds them without a network. -->
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-aws</artifactId>
      <version>${hadoop.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <jvm>${project.basedir}/loopback/bin/java</jvm>
          <!-- Each JVM has a network of its own. -->
          <reuseForks>false</reuseForks>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <workingDirectory>${project.basedir}/../submit</workingDirectory>
          <environmentVariables>
            <TEST_JAVA_HOME>${java.home}</TEST_JAVA_HOME>
            <PATH>${env.PATH}:/usr/sbin</PATH>
          </environmentVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
