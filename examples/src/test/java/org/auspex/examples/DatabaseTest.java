package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Queries and {@code --into}, on SQLite. {@link PostgresqlTest} has what needs a server. */
class DatabaseTest {
    private Workspace work;
    private Path folder;

    @BeforeEach
    void open(@TempDir Path temporary) {
        folder = temporary;
        work = new Workspace(temporary);
    }

    private static final String KEY = "x'); drop table sales; --";
    private static final String READ = "data d = read(\"shop ?.db\", query: \"%s\", time: \"month\", key: \"sku\")\n";
    private static final String AHEAD =
            READ.formatted("select * from sales") + "forecast ahead = predict(naive(d.y), horizon: 2)\n";

    /** The first cell of each row that the last statement gives. */
    private List<String> sql(String file, String... statements) throws SQLException {
        List<String> cells = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection(
                        "jdbc:sqlite:" + folder.resolve(file).toUri());
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                if (statement.execute(sql)) {
                    for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
                        cells.add(rows.getString(1));
                    }
                }
            }
        }
        return cells;
    }

    private void shop() throws SQLException {
        sql(
                "shop ?.db",
                "create table sales(sku text, month text, y real)",
                "insert into sales values ('007', '2020-01', 1.234), ('007', '2020-02', 2.345), ('007', '2020-03', 3.456), ('%1$s', '2020-01', 5), ('%1$s', '2020-02', null), ('%1$s', '2020-03', 7)"
                        .formatted(KEY.replace("'", "''")));
    }

    @Test
    void aQueryReadsAndCannotWrite() throws SQLException {
        shop();
        work.run(READ.formatted("select * from sales where sku <> 'a;b';")
                        + "expect near(sum(sum(d.y), by: []), 19.035, 1e-9)")
                .ok();
        work.run(READ.formatted("delete from sales returning *")).failsWith(3, "readonly");
        work.run(READ.formatted("vacuum into '" + folder.resolve("copy.db") + "'"))
                .failsWith(3, "the query failed");
        work.run(READ.formatted("select 1; delete from sales")).failsWith(2, "one statement");
        work.run(READ.formatted("select * from sails")).failsWith(3, "no such table: sails");
        work.run("data d = read(\"shop ?.db\")").failsWith(2, "is read with a query");
        work.run("data d = read(\"absent.db\", query: \"select 1\")").failsWith(3, "there is no file");
        assertThat(sql("shop ?.db", "select count(*) from sales")).containsExactly("6");
        assertThat(folder.resolve("copy.db")).doesNotExist();
        assertThat(folder.resolve("absent.db")).doesNotExist();
    }

    @Test
    void theCacheAndTheLockSeeAChangedRow() throws SQLException {
        shop();
        String cache = folder.resolve("cache").toString();
        work.run(AHEAD, "--cache", cache).ok();
        String spec = folder.resolve("spec.apx").toString();
        Run.command(folder, "lock", spec).ok();
        sql("shop ?.db", "create table other(x)");
        Run.command(folder, "verify", spec).ok();
        sql("shop ?.db", "update sales set y = 9 where y = 7");
        assertThat(work.run(AHEAD, "--cache", cache).ok().numbers("ahead", "mean"))
                .containsExactly(3.456, 3.456, 9, 9);
        assertThat(Run.command(folder, "verify", spec).out())
                .contains("The data in shop ?.db: select * from sales changed");
    }

    @Test
    void aRerunReplacesItsOwnRowsAndNoOthers() throws SQLException {
        shop();
        String into = folder.resolve("plan.db").toString();
        work.run(AHEAD + "expect last(d.y) > 100", "--into", into)
                .failsWith(1, "failed-expectations.csv lists them all");
        assertThat(sql("plan.db", "select sku from auspex_failed_expectations")).containsExactly("007", KEY);
        work.run(AHEAD, "--into", into).ok();
        assertThat(sql("plan.db", "select sku from auspex_failed_expectations")).isEmpty();
        sql("shop ?.db", "insert into sales select sku, '2020-04', 8 from sales group by sku");
        work.run(AHEAD, "--into", into).ok();
        work.run(AHEAD, "--into", into).ok();
        assertThat(sql(
                        "plan.db",
                        "select run_id || ' ' || count(*) || ' ' || max(mean) from auspex_ahead group by run_id"))
                .containsExactly("spec 2020-03 4 7.0", "spec 2020-04 4 8.0");
    }

    @Test
    void aRunIsWrittenWholeOrNotAtAll() throws SQLException {
        shop();
        String into = folder.resolve("plan.db").toString();
        work.run(AHEAD, "--into", into, "--run-id", "mine").ok();
        sql("plan.db", "create table auspex_last(theirs text)");
        Run run = work.run(
                        AHEAD.replace("2)", "5)") + "let last = 1",
                        "--into",
                        into,
                        "--run-id",
                        "mine",
                        "--keep",
                        folder.resolve("archive").toString())
                .failsWith(3, "`auspex_last` that no run made", "nothing was written");
        assertThat(sql("plan.db", "select count(*) from auspex_ahead")).containsExactly("4");
        assertThat(run.folder()).doesNotExist();
        assertThat(folder.resolve("archive").resolve("ahead")).isEmptyDirectory();
    }

    @Test
    void anAddressBelongsInTheEnvironment() {
        work.run("data d = read(database(\"no_such\"), query: \"select 1\")")
                .failsWith(3, "AUSPEX_DB_NO_SUCH is not set");
        work.run("data d = read(database(\"postgresql://localhost/shop\"), query: \"select 1\")")
                .failsWith(2, "not in a spec");
        assertThat(work.run("let x = 1", "--into", "postgresql://me:hunter2@localhost/shop")
                        .failsWith(2, "no address")
                        .err())
                .doesNotContain("hunter2");
    }
}
