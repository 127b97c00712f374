package org.auspex.runtime.data.source;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.auspex.runtime.data.Memo;
import org.auspex.runtime.data.file.Stored;
import org.auspex.runtime.data.problem.Problem;

/**
 * An SQLite file, or a server that the environment describes. Its address may hold a password, so it never leaves this class: what
 * a driver says is cleaned first, and the driver's exceptions are not passed on.
 */
public final class Database {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]*");
    private static final Pattern SERVER =
            Pattern.compile("(?s)(?:jdbc:)?postgres(?:ql)?://(?:([^:@/]*)(?::(.*))?@)?([^@]*)");
    private static final Pattern SECRET =
            Pattern.compile("(?i)(?:password|pwd|token|secret)=([^&;]+)|//[^:/@]*:([^@]+)@|:[^:/@]+/([^@/]+)@");
    private static final String SQLITE = "jdbc:sqlite:";
    private static final String POSTGRESQL = "jdbc:postgresql:";

    /** The driver logs an address that it cannot parse. The logger is held, or its level would be forgotten. */
    private static final Memo<Logger> DRIVER_LOG = new Memo<>(() -> Logger.getLogger("org.postgresql"));

    private static final Memo<List<Driver>> DRIVERS = new Memo<>(Database::drivers);

    private final String shownAs;
    private final String url;
    private final Properties login = new Properties();
    private final List<String> secrets = new ArrayList<>();

    private Database(String shownAs, String address) {
        this.shownAs = shownAs;
        Matcher server = SERVER.matcher(address);
        // In a JDBC address an `@` may stand in a parameter.
        if (server.matches() && !address.matches("(?s)[^@]*//[^@:/]*(:\\d+)?/[^@]*\\?.*@.*")) {
            url = POSTGRESQL + "//" + server.group(3) + (server.group(3).contains("/") ? "" : "/");
            Optional.ofNullable(server.group(1)).ifPresent(user -> login.setProperty("user", decoded(user)));
            Optional.ofNullable(server.group(2)).ifPresent(password -> {
                login.setProperty("password", decoded(password));
                secrets.add(password);
            });
        } else {
            url = address.replaceFirst("^postgres(ql)?:", POSTGRESQL).replaceFirst("^sqlite:(///)?", SQLITE);
        }
        SECRET.matcher(address)
                .results()
                .flatMap(found -> Stream.of(found.group(1), found.group(2), found.group(3)))
                .filter(Objects::nonNull)
                .forEach(secrets::add);
        secrets.addAll(secrets.stream().map(Database::decoded).toList());
        secrets.addAll(isSqlite() ? List.of() : List.of(address, url));
        secrets.removeIf(String::isEmpty);
        secrets.sort(Comparator.comparingInt(String::length).reversed());
    }

    public static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    public static Database named(String name, Map<String, String> environment) {
        String variable = "AUSPEX_DB_" + name.toUpperCase(Locale.ROOT);
        String address = environment
                .getOrDefault(variable, environment.getOrDefault("AUSPEX_DB_" + name, ""))
                .strip();
        if (!address.matches("(?s)(jdbc:\\w+|postgres|postgresql|sqlite):.+")) {
            throw Problem.inData("the database `" + name + "` has no address: " + variable
                            + (address.isEmpty() ? " is not set" : " does not hold one"))
                    .hint(
                            "set it to `postgresql://USER:PASSWORD@HOST/DATABASE`, `sqlite:FILE`, or any address that begins with `jdbc:`")
                    .about("path")
                    .failure();
        }
        return new Database(name, address);
    }

    public static Database inFile(Path file, String shownAs) {
        return new Database(shownAs, SQLITE + file.toAbsolutePath().toUri());
    }

    public static boolean isSqlite(Path file) {
        try {
            return new Stored.Local(file).startsWith("SQLite format 3\0".chars().toArray());
        } catch (IOException e) {
            return false;
        }
    }

    boolean isSqlite() {
        return url.startsWith(SQLITE);
    }

    boolean isPostgresql() {
        return url.startsWith(POSTGRESQL);
    }

    private static String decoded(String part) {
        try {
            return URLDecoder.decode(part.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException plainPercentSign) {
            return part;
        }
    }

    /** The bundled ones, and those of the jars that {@code CLASSPATH} lists. */
    private static List<Driver> drivers() {
        DRIVER_LOG.get().setLevel(Level.OFF);
        try {
            List<URL> jars = new ArrayList<>();
            for (String entry : System.getenv().getOrDefault("CLASSPATH", "").split(File.pathSeparator, -1)) {
                File[] files = entry.endsWith("*")
                        ? new File(entry.replace("*", ".")).listFiles()
                        : new File[] {new File(entry)};
                for (File file : files == null || entry.isEmpty() ? new File[0] : files) {
                    jars.add(file.toURI().toURL());
                }
            }
            return ServiceLoader.load(
                            Driver.class, new URLClassLoader(jars.toArray(URL[]::new), Database.class.getClassLoader()))
                    .stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();
        } catch (IOException | ServiceConfigurationError | LinkageError e) {
            throw Problem.inData("a database driver in CLASSPATH cannot be loaded: " + e.getMessage())
                    .failure();
        }
    }

    /** A connection that is in a transaction. Closing it undoes whatever was not committed. */
    Connection open(boolean readOnly) throws SQLException {
        Properties settings = new Properties();
        settings.putAll(login);
        if (isSqlite()) {
            settings.putAll(readOnly ? Map.of("open_mode", "1") : Map.of("transaction_mode", "IMMEDIATE"));
            settings.setProperty("busy_timeout", "30000");
        } else if (isPostgresql()) {

            settings.putAll(Map.of(
                    "loginTimeout",
                    "30",
                    "tcpKeepAlive",
                    "true",
                    "reWriteBatchedInserts",
                    "true",
                    "ApplicationName",
                    "auspex"));
        }
        for (Driver driver : DRIVERS.get()) {
            Connection connection = driver.acceptsURL(url) ? driver.connect(url, settings) : null;
            if (connection != null) {
                return begun(connection, readOnly);
            }
        }
        throw Problem.inData("no driver takes the address of the database `" + shownAs + "`")
                .hint(
                        isPostgresql()
                                ? "write it as `postgresql://USER:PASSWORD@HOST:PORT/DATABASE`"
                                : "SQLite and PostgreSQL are built in; for another, add its driver's jar to CLASSPATH")
                .about("path")
                .failure();
    }

    private Connection begun(Connection connection, boolean readOnly) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            if (isPostgresql()) {
                // The driver would take this machine's zone, and `date_trunc` would depend on it.
                statement.execute("set time zone 'UTC'");
            }
            connection.setReadOnly(readOnly);
            connection.setAutoCommit(false);
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    /** What went wrong while doing something, as in "cannot read from". */
    Problem problem(String doing, SQLException cause) {
        String text = String.valueOf(
                Objects.requireNonNullElse(cause.getNextException(), cause).getMessage());
        for (String secret : secrets) {
            text = text.replace(secret, "***");
        }
        String state = String.valueOf(cause.getSQLState());
        text = text.replaceFirst("^(ERROR:|FATAL:|\\[SQLITE_ERROR] SQL error or missing database) ", "")
                .replaceFirst("^\\((.*)\\)$", "$1")
                .replaceAll("\\s+", " ")
                .strip();
        boolean lost = state.equals("08006") || state.equals("08003") || state.startsWith("57P");
        return Problem.inData(doing + " `" + shownAs + "`: " + (lost ? "the connection was lost: " : "") + text);
    }
}
