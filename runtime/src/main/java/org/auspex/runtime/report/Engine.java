package org.auspex.runtime.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.auspex.runtime.data.table.Key;
import org.auspex.runtime.data.value.Table;
import org.auspex.runtime.graph.Execution;
import org.auspex.runtime.graph.Program;
import org.auspex.runtime.graph.Setup;
import org.auspex.runtime.report.folder.OutputFolder;
import org.auspex.runtime.report.panel.PanelTally;

/** Where a panel's keys are computed: in this process, or on a cluster. */
public interface Engine extends AutoCloseable {
    /** How this process runs the rest of a program. */
    Setup setup(Program program, Setup local);

    /** Runs all keys, and writes their rows. */
    PanelTally runPanel(Execution execution, OutputFolder folder, Publication.Progress progress);

    @Override
    default void close() {}

    /**
     * What the command line says of a cluster.
     *
     * @param parts where executors write a panel's tables, in place of the output folder
     */
    record Options(
            Optional<String> master,
            Map<String, String> conf,
            Optional<Integer> partitions,
            Optional<String> parts,
            boolean parquet) {}

    /** An optional module offers its engine as this service. */
    interface Provider {
        Engine open(Options options);
    }

    /** Threads of this process. */
    static Engine local() {
        return new Engine() {
            @Override
            public Setup setup(Program program, Setup local) {
                return local;
            }

            @Override
            public PanelTally runPanel(Execution execution, OutputFolder folder, Publication.Progress progress) {
                PanelTally tally = PanelTally.whole(execution);
                List<Key> keys = execution.keys();
                progress.reached(0, keys.size());
                new Panel(execution)
                        .run(
                                keys,
                                execution.mostProminent(keys, Panel.MOST_RANKED),
                                tally,
                                new Panel.Rows<Csv>() {
                                    @Override
                                    public Csv prepare(Table table) {
                                        return Csv.of(table);
                                    }

                                    @Override
                                    public void accept(String name, Csv text) {
                                        text.appendTo(folder, name);
                                    }
                                },
                                () -> progress.reached((int) tally.keys(), keys.size()));
                return tally;
            }
        };
    }
}
