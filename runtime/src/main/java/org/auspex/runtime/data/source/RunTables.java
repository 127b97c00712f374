package org.auspex.runtime.data.source;

import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.auspex.runtime.data.file.Apostrophe;
import org.auspex.runtime.data.problem.Failure;

/**
 * Puts the tables of one run into a database, in one transaction. Each goes into {@code auspex_NAME}, with the run's name in the column
 * {@code run_id}; {@code auspex__runs} lists them, so that a rerun removes its own rows and touches no table that is not ours.
 */
public final class RunTables implements AutoCloseable {
    private static final String PREFIX = "auspex_";
    private static final String RUNS = "auspex__runs";
    private static final String RUN = "run_id";
    private static final int BATCH_ROWS = 4096;

    /** A column holds numbers or text. */
    public record Column(String name, boolean numeric) {}

    private final Database database;
    private final Connection connection;
    private final String run;
    private final Set<String> ours = new HashSet<>();
    private final Set<String> written = new HashSet<>();

    private RunTables(Database database, Connection connection, String run) {
        this.database = database;
        this.connection = connection;
        this.run = run;
    }

    /** Fails as writing would, if the database cannot be reached. */
    public static void requireReachable(Database database) {
        try {
            if (!database.isSqlite()) {
                database.open(true).close();
            }
        } catch (SQLException e) {
            throw database.problem("cannot open", e).failure();
        }
    }

    /** Takes out the rows of an earlier run of that name; like all else, that holds only from {@link #commit} on. */
    public static RunTables begin(Database database, String run) {
        try {
            RunTables tables = new RunTables(database, database.open(false), run);
            try {
                tables.clear();
                return tables;
            } catch (SQLException e) {
                tables.close();
                throw e;
            }
        } catch (SQLException e) {
            throw unwritten(database, e);
        }
    }

    private static Failure unwritten(Database database, SQLException cause) {
        return database.problem("cannot write to", cause)
                .hint("nothing was written")
                .failure();
    }

    private void clear() throws SQLException {
        if (database.isPostgresql()) {
            // Runs take turns, or two of one name would each miss the other's rows.
            execute("select pg_advisory_xact_lock(" + RUNS.hashCode() + ")");
        }
        if (columnsOf(RUNS).isEmpty()) {
            create(
                    RUNS,
                    List.of(new Column(RUN, false), new Column("table_name", false), new Column("row_count", true)));
        }
        List<String> own = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(
                        "select " + quoted(RUN) + ", " + quoted("table_name") + " from " + quoted(RUNS))) {
            while (rows.next()) {
                ours.add(rows.getString(2));
                if (run.equals(rows.getString(1))) {
                    own.add(rows.getString(2));
                }
            }
        }
        for (String table : own) {
            if (table.startsWith(PREFIX) && !columnsOf(table).isEmpty()) {
                withRun("delete from " + quoted(table) + " where " + quoted(RUN) + " = ?");
            }
        }
        withRun("update " + quoted(RUNS) + " set " + quoted("row_count") + " = 0 where " + quoted(RUN) + " = ?");
    }

    private void withRun(String sql, String... more) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            statement.setString(1, run);
            for (int i = 0; i < more.length; i++) {
                statement.setString(i + 2, more[i]);
            }
            statement.executeUpdate();
        }
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private String quoted(String name) throws SQLException {
        String mark = connection.getMetaData().getIdentifierQuoteString().strip();
        int longest = connection.getMetaData().getMaxColumnNameLength();
        if (mark.isEmpty()
                || name.indexOf('\0') >= 0
                || (longest > 0 && name.getBytes(StandardCharsets.UTF_8).length > longest)) {
            throw new SQLException("`" + name + "` cannot be a name there"
                    + (longest > 0 ? "; names have up to " + longest + " bytes" : ""));
        }
        return mark + name.replace(mark, mark + mark) + mark;
    }

    /** Whether each holds numbers; empty if there is no such table. */
    private Map<String, Boolean> columnsOf(String table) throws SQLException {
        Map<String, Boolean> columns = new HashMap<>();
        Savepoint before = connection.setSavepoint();
        try (Statement statement = connection.createStatement();
                ResultSet none = statement.executeQuery("select * from " + quoted(table) + " where 1 = 0")) {
            ResultSetMetaData found = none.getMetaData();
            for (int i = 1; i <= found.getColumnCount(); i++) {
                columns.put(found.getColumnName(i), found.getColumnTypeName(i).matches("(?i)(double|float|real).*"));
            }
        } catch (SQLException absent) {
            connection.rollback(before);
        }
        return columns;
    }

    private String declared(Column column) throws SQLException {
        String text = database.isSqlite() || database.isPostgresql() ? " text" : " varchar(1000)";
        return quoted(column.name) + (column.numeric ? " double precision" : text);
    }

    private void create(String table, List<Column> columns) throws SQLException {
        StringJoiner all = new StringJoiner(", ");
        for (Column column : columns) {
            all.add(declared(column));
        }
        execute("create table " + quoted(table) + " (" + all + ")");
    }

    /** Adds one result. An empty cell is null. */
    public void add(String name, List<Column> own, Iterator<List<String>> rows) {
        String table = PREFIX + name.replace('-', '_');
        try {
            List<Column> columns = prepared(
                    table,
                    Stream.concat(Stream.of(new Column(RUN, false)), own.stream())
                            .toList());
            StringJoiner names = new StringJoiner(", ");
            for (Column column : columns) {
                names.add(quoted(column.name));
            }
            long count = insert(
                    "insert into " + quoted(table) + " (" + names + ") values (?" + ", ?".repeat(own.size()) + ")",
                    columns,
                    rows);
            withRun(
                    "delete from " + quoted(RUNS) + " where " + quoted(RUN) + " = ? and " + quoted("table_name")
                            + " = ?",
                    table);
            withRun("insert into " + quoted(RUNS) + " values (?, ?, " + count + ")", table);
        } catch (SQLException e) {
            throw unwritten(database, e);
        }
    }

    /** Makes the table, or adds the columns that it lacks; gives the columns with the types that they have there. */
    private List<Column> prepared(String table, List<Column> columns) throws SQLException {
        Map<String, Boolean> present = columnsOf(table);
        if (!written.add(table.toLowerCase(Locale.ROOT)) || table.equals(RUNS)) {
            throw new SQLException("two tables would be called `" + table + "`; rename a result");
        } else if (present.isEmpty()) {
            create(table, columns);
            return columns;
        } else if (!ours.contains(table)) {
            throw new SQLException("it has a table `" + table + "` that no run made; rename that, or the result");
        }
        List<Column> typed = new ArrayList<>();
        for (Column column : columns) {
            if (!present.containsKey(column.name)) {
                execute("alter table " + quoted(table) + " add " + declared(column));
            } else if (present.get(column.name) && !column.numeric) {
                throw new SQLException("the column `" + column.name + "` of `" + table
                        + "` holds the numbers of earlier runs, and this run has text there; rename it, or the result");
            }
            typed.add(new Column(column.name, present.getOrDefault(column.name, column.numeric)));
        }
        return typed;
    }

    private long insert(String sql, List<Column> columns, Iterator<List<String>> rows) throws SQLException {
        long count = 0;
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            while (rows.hasNext()) {
                List<String> cells = rows.next();
                statement.setString(1, run);
                for (int i = 1; i < columns.size(); i++) {
                    String cell = cells.get(i - 1);
                    if (cell.isEmpty()) {
                        statement.setNull(i + 1, columns.get(i).numeric ? Types.DOUBLE : Types.VARCHAR);
                    } else if (columns.get(i).numeric) {
                        statement.setDouble(i + 1, Double.parseDouble(cell));
                    } else {
                        statement.setString(i + 1, Apostrophe.removed(cell));
                    }
                }
                statement.addBatch();
                if (++count % BATCH_ROWS == 0) {
                    statement.executeBatch();
                }
            }
            statement.executeBatch();
        }
        return count;
    }

    public void commit() {
        try {
            connection.commit();
        } catch (SQLException e) {
            throw database.problem("cannot commit to", e)
                    .hint("it has all of this run or none of it; a rerun is safe")
                    .failure();
        }
    }

    @Override
    public void close() {
        try (connection) {
            connection.rollback();
        } catch (SQLException e) {
            // A server undoes an open transaction when its connection ends.
        }
    }
}
