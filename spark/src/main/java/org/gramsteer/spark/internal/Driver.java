package org.gramsteer.spark.internal;

import java.net.InetAddress;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.gramsteer.api.BadInputException;
import org.gramsteer.internal.batch.ExecutorException;

/**
 * The Spark context of this process. One that was already there is used as it is and left running. Otherwise one is
 * started, in which whatever the user has set, by {@code spark-submit} or a system property, wins over what is set here.
 *
 * @param owned whether it was started here
 */
record Driver(JavaSparkContext context, boolean owned) implements AutoCloseable {
    private static final String MASTER = "spark.master";

    static Driver start(Optional<String> master) {
        SparkEnv running = SparkEnv.get();
        if (running != null && !running.isStopped()) {
            SparkContext context = SparkContext.getOrCreate();
            if (!master.orElse(context.master()).equals(context.master())) {
                throw new BadInputException("this process already has a Spark context, whose master is "
                        + context.master() + " and not " + master.orElseThrow());
            }
            return new Driver(new JavaSparkContext(context), false);
        }
        SparkConf conf = configure(master);
        try {
            return new Driver(new JavaSparkContext(conf), true);
        } catch (Exception e) { // Scala throws checked exceptions without declaring them.
            throw failure(conf.get(MASTER), e);
        }
    }

    /** Returns what to throw for a failure of Spark's, with just the first line of its message. */
    static RuntimeException failure(String master, Throwable cause) {
        if (cause instanceof InterruptedException) {
            Thread.currentThread().interrupt();
            return new CancellationException("the batch was interrupted");
        }
        String reason = Objects.requireNonNullElse(cause.getMessage(), "")
                .lines()
                .findFirst()
                .orElse(cause.toString())
                .replaceFirst("[.:]$", "");
        // Spark only logs that it could not reach a master; what it throws is about the shutdown that follows.
        String hint = master.startsWith("local")
                ? ""
                : ". Check that this master is running, can be reached, and has this version of Spark";
        return new ExecutorException("Spark failed on the master '" + master + "': " + reason + hint, cause);
    }

    @Override
    public void close() {
        if (owned) {
            // An interrupt would cut Spark's shutdown short, and no later context could start.
            boolean interrupted = Thread.interrupted();
            context.close();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static SparkConf configure(Optional<String> master) {
        SparkConf conf = new SparkConf();
        master.ifPresent(conf::setMaster);
        if (!conf.contains(MASTER)) {
            throw new BadInputException("Spark needs a master, such as local[2] or spark://host:7077, "
                    + "unless the program is started by spark-submit");
        }
        conf.setIfMissing("spark.app.name", "gramsteer");
        conf.setIfMissing("spark.ui.enabled", "false");
        conf.setIfMissing("spark.ui.showConsoleProgress", "false");
        // Spark limits the sum of all results of a job, though here they do not pile up.
        conf.setIfMissing("spark.driver.maxResultSize", "0");
        if (conf.get(MASTER).startsWith("local")) {
            String loopback = InetAddress.getLoopbackAddress().getHostAddress();
            conf.setIfMissing("spark.driver.bindAddress", loopback);
            conf.setIfMissing("spark.driver.host", loopback);
        }
        if (!conf.get(MASTER).matches("local(\\[.*)?") && !conf.contains("spark.jars")) {
            conf.setJars(
                    JobJars.find(Thread.currentThread().getContextClassLoader()).toArray(String[]::new));
        }
        return conf;
    }
}
