package org.auspex.spark;

import java.util.ArrayList;
import java.util.List;
import org.auspex.runtime.data.file.parquet.ParquetPart;
import org.auspex.runtime.data.file.parquet.ParquetPart.Stretch;
import org.auspex.runtime.data.file.parquet.ParquetTable;
import org.auspex.runtime.data.layout.Located;
import org.auspex.runtime.data.table.ReadOptions;

/** Reads a Parquet file, or a folder of them, with the local engine's reader: a task for each row group, or for several small ones. */
final class ParquetInput {
    private static final long ROWS_A_TASK = 500_000;

    private ParquetInput() {}

    static Input read(Session session, Plan plan, String source, ReadOptions options, StoredFile file, int leastParts) {
        ParquetTable table = new ParquetTable(file, options.shownAs(), options.format());
        Shape shape = Shape.of(Located.in(List.of(table), options.arrangement(), options.shownAs()));
        List<String> names = table.schema().orElseThrow().names();
        List<List<Stretch>> tasks = tasks(table.stretches(), leastParts);
        List<String> hashes = session.context
                .parallelize(table.parts(), Math.min(table.parts().size(), tasks.size()))
                .map(ParquetPart::hash)
                .collect();
        return new Input(
                shape,
                table.hash(hashes),
                session.context
                        .parallelize(tasks, tasks.size())
                        .zipWithIndex()
                        .map(task -> Parsed.of(
                                new Parsed.Position(source, task._2().intValue(), 0, true),
                                plan.optionsOf(source),
                                shape,
                                sink -> {
                                    for (Stretch stretch : task._1()) {
                                        if (!stretch.read(names, sink)) {
                                            return;
                                        }
                                    }
                                })));
    }

    private static List<List<Stretch>> tasks(List<Stretch> stretches, int least) {
        long rows = stretches.stream().mapToLong(one -> one.group().rows()).sum();
        long share = Math.min(ROWS_A_TASK, rows / least);
        List<List<Stretch>> tasks = new ArrayList<>();
        long taken = share;
        for (Stretch stretch : stretches) {
            if (taken >= share) {
                tasks.add(new ArrayList<>());
                taken = 0;
            }
            tasks.get(tasks.size() - 1).add(stretch);
            taken += stretch.group().rows();
        }
        return tasks;
    }
}
