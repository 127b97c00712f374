package org.auspex.spark;

import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.hadoop.mapred.lib.MultipleTextOutputFormat;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.value.NumberValue;
import org.auspex.runtime.data.value.Scalar;
import org.auspex.runtime.report.Panel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Has the executors write a panel's tables, a folder for each. Hadoop's commit protocol admits one attempt of each task, and
 * the whole is renamed into place at the end.
 */
public final class PartsWriter {
    private final Session session;
    private final StoredFile folder;
    private final String shownAs;

    /** Puts each partition's text for a table into that table's folder. */
    public static final class ByTable extends MultipleTextOutputFormat<String, String> {
        /** Called by Hadoop. */
        public ByTable() {}

        @Override
        protected String generateFileNameForKeyValue(String table, String text, String part) {
            return table + "/" + part + ".csv";
        }

        @Override
        protected @Nullable String generateActualKey(String table, String text) {
            return null;
        }
    }

    PartsWriter(Session session, String path) {
        this.session = session;
        this.folder = StoredFile.of(path, Path.of(path), session.files());
        this.shownAs = path;
        requireAbsent();
    }

    private void requireAbsent() {
        if (session.run("looking for `" + shownAs + "`", () -> folder.system().exists(folder.path()))) {
            throw Problem.inData("`" + shownAs + "` is there already")
                    .hint("--parts needs a new folder")
                    .failure();
        }
    }

    void write(JavaRDD<Tasks.Done> done, boolean parquet) {
        org.apache.hadoop.fs.Path staging =
                new org.apache.hadoop.fs.Path(folder.path().getParent(), "auspex-unfinished-" + UUID.randomUUID());
        org.apache.spark.api.java.JavaPairRDD<String, TablePart> tables =
                done.flatMapToPair(part -> part.tables().entrySet().stream()
                        .filter(table -> !table.getKey().equals(Panel.FAILURES))
                        .map(table -> new Tuple2<>(table.getKey(), table.getValue()))
                        .iterator());
        session.run("writing the parts", () -> {
            try {
                if (parquet) {
                    folder.system().mkdirs(staging);
                    tables.mapValues(part -> part.outlineWith(part))
                            .reduceByKey(TablePart::outlineWith, 1)
                            .collectAsMap()
                            .forEach((name, outline) -> writeParquet(
                                    tables.filter(table -> table._1().equals(name))
                                            .values(),
                                    outline,
                                    staging + "/" + name));
                } else {
                    // The output format ends each record with a line end of its own.
                    tables.mapValues(TablePart::csv)
                            .mapValues(text -> (text.header() + text.rows()).replaceFirst("\n\\z", ""))
                            .saveAsHadoopFile(staging.toString(), String.class, String.class, ByTable.class);
                }
                requireAbsent();
                if (!folder.system().rename(staging, folder.path())) {
                    throw new IOException("they could not be renamed to `" + shownAs + "`");
                }
                return staging;
            } finally {
                folder.system().delete(staging, true);
            }
        });
    }

    private void writeParquet(JavaRDD<TablePart> parts, TablePart outline, String path) {
        StructType schema = new StructType();
        for (int i = 0; i < outline.columns().size(); i++) {
            schema = schema.add(
                    outline.columns().get(i),
                    outline.textColumns().contains(i) ? DataTypes.StringType : DataTypes.DoubleType);
        }
        session.sql()
                .createDataFrame(
                        parts.flatMap(part -> part.values().iterator())
                                .map(row -> RowFactory.create(IntStream.range(0, row.size())
                                        .mapToObj(i -> cell(
                                                row.get(i),
                                                outline.textColumns().contains(i)))
                                        .toArray())),
                        schema)
                .write()
                .parquet(path);
    }

    private static @Nullable Serializable cell(Scalar value, boolean asText) {
        if (value instanceof NumberValue number && !Double.isFinite(number.number())) {
            return null;
        }
        return !asText && value instanceof NumberValue number ? Double.valueOf(number.number()) : value.exact();
    }
}
