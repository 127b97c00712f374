package org.auspex.runtime.data.source;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.auspex.runtime.data.Hashes;
import org.auspex.runtime.data.file.Row;
import org.auspex.runtime.data.file.RowSource;
import org.auspex.runtime.data.file.Schema;
import org.auspex.runtime.data.problem.FileProblems;
import org.auspex.runtime.data.problem.Problem;
import org.auspex.runtime.data.problem.Wording;

/** The rows of a query, which can be read once. They are fetched as they are needed, and hashed as they pass. */
public final class QueryRows implements RowSource, AutoCloseable {
    private static final int FETCHED_AT_ONCE = 10_000;
    private static final Pattern QUOTED = Pattern.compile("(?s)'[^']*+'|\"[^\"]*+\"|--[^\\r\\n]*+");

    private final Database database;
    private final Connection connection;
    private final ResultSet result;
    private final Schema schema;
    private final int[] types;
    private final List<Row> head = new ArrayList<>();
    private final MessageDigest digest = Hashes.start();
    private final StringBuilder line = new StringBuilder();
    private long count;
    private boolean ended;

    private QueryRows(Database database, Connection connection, String query) throws SQLException {
        this.database = database;
        this.connection = connection;
        if (!database.isSqlite()) {
            Statement statement = connection.createStatement();
            statement.setFetchSize(FETCHED_AT_ONCE);
            this.result = statement.executeQuery(query);
        } else {
            // Unlike a plain statement, this refuses what gives no rows before it runs, and so `vacuum into` too.
            this.result = connection.prepareStatement(query).executeQuery();
        }
        ResultSetMetaData columns = result.getMetaData();
        List<String> names = new ArrayList<>();
        this.types = new int[columns.getColumnCount()];
        for (int i = 0; i < types.length; i++) {
            names.add(columns.getColumnLabel(i + 1));
            types[i] = database.isSqlite() ? Types.NULL : typeOf(columns, i + 1);
        }
        this.schema = new Schema(names, Map.of());
        hashed(names);
        while (head.size() < HEAD_ROWS && next()) {
            head.add(row());
        }
    }

    private static int typeOf(ResultSetMetaData columns, int column) throws SQLException {
        return switch (columns.getColumnTypeName(column)) {
            case "timestamptz" -> Types.TIMESTAMP_WITH_TIMEZONE;
            case "money" -> Types.VARCHAR;
            default -> columns.getColumnType(column);
        };
    }

    public static QueryRows of(Location location) {
        String query = location.query()
                .orElseThrow(() -> Problem.inSpec("a database is read with a query")
                        .hint("add `query: \"select ... from ...\"`")
                        .about("path")
                        .failure());
        requireOneStatement(query);
        Database database = location.database()
                .map(name -> Database.named(name, System.getenv()))
                .orElseGet(() -> fileOf(location));
        try {
            Connection connection = database.open(true);
            try {
                return new QueryRows(database, connection, query);
            } catch (SQLException e) {
                connection.close();
                throw database.problem("the query failed in", e).about("query").failure();
            }
        } catch (SQLException e) {
            throw database.problem("cannot open", e).about("path").failure();
        }
    }

    private static Database fileOf(Location location) {
        List<Location.Part> parts = location.parts();
        Location.Part part = parts.get(0);
        if (!Files.exists(part.file())) {
            throw FileProblems.reading(
                            part.file(), part.shownAs(), new NoSuchFileException(part.shownAs()), Problem::inData)
                    .about("path")
                    .failure();
        } else if (parts.size() > 1 || !Database.isSqlite(part.file())) {
            throw Problem.inSpec("`query` needs one SQLite file or `database(...)`, and `"
                            + String.join(", ", location.paths()) + "` is neither")
                    .hint("`where:` chooses the rows of any file")
                    .about("query")
                    .failure();
        }
        return Database.inFile(part.file(), part.shownAs());
    }

    /** A second statement could end the read-only transaction. Where quoting is not plain, any semicolon counts. */
    private static void requireOneStatement(String query) {
        boolean plain = !query.contains("$") && !query.contains("\\") && !query.contains("/*");
        if ((plain ? QUOTED.matcher(query).replaceAll(" ") : query)
                .replaceFirst("[;\\s]+$", "")
                .contains(";")) {
            throw Problem.inSpec("a query is one statement, but this has a `;` inside")
                    .about("query")
                    .failure();
        }
    }

    private boolean next() throws SQLException {
        ended = ended || !result.next();
        return !ended;
    }

    private Row row() throws SQLException {
        List<String> cells = new ArrayList<>(types.length);
        for (int i = 0; i < types.length; i++) {
            cells.add(cell(i + 1, types[i]));
        }
        hashed(cells);
        return new Row(Row.number(++count), cells);
    }

    /** In SQLite each cell has a type of its own. */
    private String cell(int column, int type) throws SQLException {
        if (type == Types.NULL && result.getObject(column) instanceof Number number) {
            return number instanceof Double ? Row.typed(number.doubleValue()) : Row.TYPED + number.toString();
        }
        String text = result.getString(column);
        if (text == null) {
            return "";
        }
        return switch (type) {
            case Types.TINYINT, Types.SMALLINT, Types.INTEGER, Types.BIGINT -> Row.TYPED + text;
            case Types.NUMERIC, Types.DECIMAL -> text.equals("NaN") ? "" : Row.TYPED + text;
            case Types.REAL, Types.FLOAT, Types.DOUBLE -> Row.typed(result.getDouble(column));
            case Types.BIT, Types.BOOLEAN -> Boolean.toString(result.getBoolean(column));
            case Types.TIMESTAMP_WITH_TIMEZONE ->
                result.getObject(column, OffsetDateTime.class).toInstant().toString();
            default -> text.replace(String.valueOf(Row.TYPED), "");
        };
    }

    private void hashed(List<String> cells) {
        line.setLength(0);
        cells.forEach(cell -> line.append(cell.length()).append(':').append(cell));
        digest.update(line.toString().getBytes(StandardCharsets.UTF_8));
    }

    /** Of the names and the rows; call it once, when they are read. */
    public String hash() {
        return Hashes.finish(digest);
    }

    @Override
    public String description() {
        return "the rows of a query";
    }

    @Override
    public List<Row> head() {
        return head;
    }

    @Override
    public Optional<Schema> schema() {
        return Optional.of(schema);
    }

    @Override
    public synchronized void read(int headerLine, Predicate<Row> sink) {
        try {
            boolean wanted = head.stream().allMatch(sink);
            while (wanted && next()) {
                wanted = sink.test(row());
            }
        } catch (SQLException e) {
            throw database.problem("the query failed after " + Wording.count(count, "row") + " in", e)
                    .about("query")
                    .failure();
        }
    }

    @Override
    public synchronized void close() {
        try (connection) {
            connection.rollback();
        } catch (SQLException e) {
            // Nothing was written, and what was read is whole or has failed already.
        }
    }
}
