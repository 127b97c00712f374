package org.auspex.spark;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.report.Engine;
import org.auspex.runtime.report.Panel;
import org.auspex.runtime.report.Publication;
import org.auspex.runtime.report.folder.OutputFolder;
import org.auspex.runtime.report.panel.PanelTally;
import org.jspecify.annotations.Nullable;

/** Runs the local engine's own units of work, keys and shares of ensembles, as Spark tasks. */
final class SparkEngine implements Engine {
    private record Running(Session session, Driver driver, Optional<PartsWriter> parts) {}

    private final Engine.Options options;
    private @Nullable Session session;
    private @Nullable Running running;

    SparkEngine(Engine.Options options) {
        this.options = options;
    }

    @Override
    public Setup setup(Program program, Setup local) {
        Session spark = new Session(options, local.threads());
        session = spark;
        Plan plan = Plan.of(program);
        Ingest ingest = new Ingest(spark, plan, options.partitions());
        Driver driver = new Driver(spark, plan, ingest);
        running = new Running(spark, driver, options.parts().map(path -> new PartsWriter(spark, path)));
        return local.withData(ingest::read).within(driver);
    }

    @Override
    public PanelTally runPanel(Execution execution, OutputFolder folder, Publication.Progress progress) {
        Running run = Objects.requireNonNull(running);
        PanelTally tally = PanelTally.whole(execution);
        run.driver.units().ifPresent(units -> {
            JavaRDD<Tasks.Done> done = new PanelJob(run.session, run.driver, units).run(options.parquet(), progress);
            boolean inParts = run.parts.isPresent();
            run.session.run("collecting the results", () -> {
                // This iterator fetches one partition at a time, in order.
                done.map(part -> inParts ? withFailuresOnly(part) : part)
                        .toLocalIterator()
                        .forEachRemaining(part -> {
                            tally.add(PanelTally.read(part.tally(), execution.program()));
                            part.tables().forEach((name, rows) -> rows.csv().appendTo(folder, name));
                        });
                return tally;
            });
            if (!tally.isTotalLoss()) {
                run.parts.ifPresent(writer -> writer.write(done, options.parquet()));
            }
        });
        return tally;
    }

    private static Tasks.Done withFailuresOnly(Tasks.Done part) {
        Map<String, TablePart> tables = new HashMap<>(part.tables());
        tables.keySet().retainAll(Set.of(Panel.FAILURES));
        return new Tasks.Done(part.tally(), tables);
    }

    @Override
    public void close() {
        if (session != null) {
            session.close();
        }
    }
}
