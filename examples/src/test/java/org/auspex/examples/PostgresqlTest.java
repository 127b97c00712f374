package org.auspex.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

/** Runs where {@code AUSPEX_DB_TEST} holds the JDBC address of a PostgreSQL database that may be written to, as {@code .ci/postgresql} gives. */
@EnabledIfEnvironmentVariable(named = "AUSPEX_DB_TEST", matches = ".+")
class PostgresqlTest {
    private Workspace work;
    private Path folder;

    @BeforeEach
    void open(@TempDir Path temporary) {
        folder = temporary;
        work = new Workspace(temporary);
    }

    private static final String ADDRESS = String.valueOf(System.getenv("AUSPEX_DB_TEST"));
    private static final String PASSWORD = ADDRESS.replaceFirst(".*password=", "");
    private static final String READ =
            "data d = read(database(\"test\"), query: \"%s\", time: \"week\", key: \"sku\", period: 1)\n";
    private static final String AHEAD =
            READ.formatted("select * from sales") + "forecast ahead = predict(naive(d.units), horizon: 2)\n";

    private static List<String> sql(String sql) throws SQLException {
        List<String> cells = new ArrayList<>();
        try (Connection connection = DriverManager.getConnection(ADDRESS);
                Statement statement = connection.createStatement()) {
            if (statement.execute(sql)) {
                for (ResultSet rows = statement.getResultSet(); rows.next(); ) {
                    cells.add(rows.getString(1));
                }
            }
        }
        return cells;
    }

    @BeforeEach
    void fill() throws SQLException {
        sql("""
     drop schema public cascade; create schema public;
     create table sales as select sku, date '2024-01-01' + 7 * n as week, (1.001 * n)::numeric as units, n > 5 as late, n::real / 2 as half
     from unnest(array['007', 'O''Neil "x"']) sku, generate_series(0, 9) n
     """);
    }

    @Test
    void typesArriveAsTheyAreInAnyZone() {
        work.run(READ.formatted("select sku, date_trunc('week', week) as week, units, late, half from sales")
                        + "expect d.units[\"2024-03-04\"] == 9.009 and sum(d.late) == 4 and sum(d.half) == 22.5")
                .ok();
    }

    @Test
    void aQueryCannotWrite() throws SQLException {
        work.run(READ.formatted("delete from sales returning *")).failsWith(3, "read-only transaction");
        work.run(READ.formatted("commit; delete from sales")).failsWith(2, "one statement");
        assertThat(sql("select count(*) from sales")).containsExactly("20");
    }

    @Test
    void aConnectionThatDropsWhileReadingGivesNoResults() {
        Run run = work.run(
                        READ.formatted(
                                "select 'a' as sku, n as week, case when n = 25000 then pg_terminate_backend(pg_backend_pid())::int else 1 end as units from generate_series(1, 90000) n"))
                .failsWith(3, "after 20,000 rows", "the connection was lost");
        assertThat(run.folder()).doesNotExist();
    }

    @Test
    void aConnectionThatDropsWhileWritingLeavesTheEarlierRun() throws SQLException {
        work.run(AHEAD, "--into", "test").ok();
        work.run(AHEAD, "--into", "test").ok();
        sql("""
     create function drop_it() returns trigger language plpgsql as 'begin perform pg_terminate_backend(pg_backend_pid()); return new; end';
     create trigger dropping before insert on auspex_ahead for each row when (new.time > '2024-03-20') execute function drop_it()
     """);
        work.run(AHEAD.replace("2)", "5)"), "--into", "test")
                .failsWith(3, "the connection was lost", "nothing was written");
        assertThat(sql("select sku || ' ' || count(*) || ' ' || max(mean) from auspex_ahead group by sku order by 1"))
                .containsExactly("007 2 9.009", "O'Neil \"x\" 2 9.009");
    }

    @Test
    void thePasswordIsInNoFileAndNoMessage() throws Exception {
        work.run(AHEAD, "--into", "test", "--cache", folder.resolve("cache").toString(), "--xlsx")
                .ok();
        String spec = folder.resolve("spec.apx").toString();
        Run.command(folder, "lock", spec).ok();
        try (Stream<Path> all = Files.walk(folder)) {
            for (Path file : all.filter(Files::isRegularFile).toList()) {
                assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).doesNotContain(PASSWORD);
            }
        }
        String server = ADDRESS.replaceFirst(".*//(.*)\\?.*", "$1");
        for (String address : List.of(
                ADDRESS + "wrong",
                ADDRESS.replace("postgresql", "unknown"),
                ADDRESS.replaceFirst(":\\d+/", ":port/"),
                "postgresql://auspex:" + PASSWORD + "@:/?x@" + server)) {
            ProcessBuilder check = Launch.of(List.of(), "check", spec, "--debug");
            check.environment().put("AUSPEX_DB_TEST", address);
            assertThat(Launch.finish(check, folder).failsWith(3, "`test`").err())
                    .doesNotContain(PASSWORD);
        }
        ProcessBuilder check = Launch.of(List.of(), "check", spec);
        check.environment().put("AUSPEX_DB_TEST", "postgres://auspex:" + PASSWORD + "@" + server);
        Launch.finish(check, folder).ok();
    }
}
