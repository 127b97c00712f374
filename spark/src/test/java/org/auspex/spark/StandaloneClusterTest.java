package org.auspex.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The finished jar under spark-submit, on a real master with two workers, all on loopback. */
@org.junit.jupiter.api.Timeout(value = 10, unit = TimeUnit.MINUTES)
class StandaloneClusterTest {
    private static final String HOST = "127.0.0.1";
    private static final Path HOME = Path.of("target", "spark-home").toAbsolutePath();

    @TempDir
    Path folder;

    private final List<Process> started = new ArrayList<>();

    /** What each process takes for the name of its machine. */
    private String hostName = HOST;

    private Process start(String log, String main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx1g",
                "-Dfile.encoding=UTF-8",
                "-cp",
                HOME + "/jars/*",
                "-Dspark.master.rest.enabled=false",
                "-Dspark.log.structuredLogging.enabled=false"));
        Files.readAllLines(Path.of("src/main/launcher/jvm.options")).stream()
                .filter(line -> line.startsWith("--add-opens"))
                .forEach(command::add);
        command.add("org.apache.spark.deploy." + main);
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve(log).toFile());
        builder.environment()
                .putAll(Map.of(
                        "SPARK_HOME",
                        HOME.toString(),
                        "SPARK_SCALA_VERSION",
                        "2.13",
                        "SPARK_LOCAL_IP",
                        HOST,
                        "SPARK_LOCAL_HOSTNAME",
                        hostName,
                        "SPARK_LOCAL_DIRS",
                        folder.toString()));
        started.add(builder.start());
        return started.get(started.size() - 1);
    }

    private String log(String name) throws IOException {
        return new String(Files.readAllBytes(folder.resolve(name)), UTF_8);
    }

    private Matcher await(Process process, String log, String pattern) throws Exception {
        while (true) {
            boolean alive = process.isAlive();
            Matcher matcher = Pattern.compile(pattern, Pattern.DOTALL).matcher(log(log));
            if (matcher.find()) {
                return matcher;
            }
            assertThat(alive).as(log(log)).isTrue();
            Thread.sleep(30);
        }
    }

    private String startMaster() throws Exception {
        Process master = start("master.log", "master.Master", "--host", HOST, "--port", "0", "--webui-port", "0");
        return await(master, "master.log", "spark://127.0.0.1:\\d+").group();
    }

    private Process startWorker(String name, int cores, String master) throws IOException {
        return start(
                name + ".log",
                "worker.Worker",
                "--host",
                HOST,
                "--webui-port",
                "0",
                "--cores",
                "" + cores,
                "--memory",
                cores + "g",
                "--work-dir",
                folder.resolve(name).toString(),
                master);
    }

    @AfterEach
    void stopWhatWasStarted() {
        for (Process process : started) {
            List<ProcessHandle> family = Stream.concat(Stream.of(process.toHandle()), process.descendants())
                    .toList();
            family.forEach(ProcessHandle::destroyForcibly);
            process.onExit().join();
        }
    }

    @Test
    void aDriverThatTheClusterPlacesGoesByItsMachinesNameAndFinishes() throws Exception {
        hostName = "localhost";
        Fixtures work = new Fixtures(folder);
        work.write("d.csv", "y\n1\n2\n4\n");
        Path spec = work.write("a.apx", "forecast f = predict(naive(read(\"d.csv\").y), horizon: 2)");
        String master = startMaster();
        startWorker("one", 2, master);
        Process submit = start(
                "submit.log",
                "SparkSubmit",
                "--master",
                master,
                "--deploy-mode",
                "cluster",
                "--conf",
                "spark.standalone.submit.waitAppCompletion=true",
                HOME.resolveSibling("auspex-spark.jar").toString(),
                "run",
                spec.toString(),
                "--engine",
                "spark",
                "--out",
                folder.resolve("out").toString());
        assertThat(submit.waitFor()).as(log("submit.log")).isZero();
        assertThat(log("submit.log")).contains("FINISHED");
        assertThat(log("one.log")).contains("CoarseGrainedScheduler@localhost:");
        assertThat(Fixtures.files(folder.resolve("out")))
                .containsEntry("f.csv", work.run(spec).files().get("f.csv"));
    }

    @Test
    void losingExecutorsInMidRunChangesNothing() throws Exception {
        Fixtures work = new Fixtures(folder);
        work.write("p.tsv", Fixtures.panel(1500));
        Path spec = work.write(
                "a.apx",
                "series y = read(\"p.tsv\", key: \"id\", time: \"t\").y\nforecast f = predict(calibrated(ets(y), origins: 2), horizon: 2)");
        Fixtures.Result local = work.run(spec);
        String master = startMaster();
        List<Process> workers = List.of(startWorker("one", 1, master), startWorker("two", 1, master));
        Process driver = start(
                "driver.log",
                "SparkSubmit",
                "--master",
                master,
                "--executor-memory",
                "600m",
                "--conf",
                "spark.scheduler.minRegisteredResourcesRatio=1",
                "--conf",
                "spark.cores.max=2",
                HOME.resolveSibling("auspex-spark.jar").toString(),
                "run",
                spec.toString(),
                "--engine",
                "spark",
                "--partitions",
                "48",
                "--out",
                "out",
                "--parts",
                "parts");

        await(driver, "driver.log", "Starting job: forecasting the panel(.*?Finished task){6}");
        assertThat(workers.get(0).children()).singleElement().matches(ProcessHandle::destroyForcibly);
        await(
                driver,
                "driver.log",
                "Starting job: (writing the parts|runJob at SparkHadoopWriter)(.*?Finished task){3}");
        // Writing is quick, so this one may come too late; the test must not depend on a race.
        workers.get(1).children().forEach(ProcessHandle::destroyForcibly);

        assertThat(driver.waitFor()).as(log("driver.log")).isEqualTo(4);
        assertThat(log("driver.log")).containsPattern("Lost executor \\d");
        assertThat(Fixtures.joined(folder.resolve("parts/f")))
                .isEqualTo(local.files().get("f.csv"));
        assertThat(Fixtures.files(folder.resolve("out")))
                .containsEntry("failures.csv", local.files().get("failures.csv"))
                .containsEntry("results.json", local.files().get("results.json"));
    }
}
