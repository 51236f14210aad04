package org.gramsteer.spark.internal;

import java.util.Optional;
import org.gramsteer.api.Execution;
import org.gramsteer.internal.batch.BatchExecutor;
import org.gramsteer.internal.batch.ExecutorProvider;

/** Provides the {@code spark} executor. Spark itself is not loaded until a batch needs it. */
public final class SparkProvider implements ExecutorProvider {
    static final String NAME = "spark";
    static final String SPARK_CLASS = "org/apache/spark/SparkContext.class";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "Apache Spark";
    }

    @Override
    public Optional<String> obstacle() {
        return SparkProvider.class.getResource("/" + SPARK_CLASS) != null
                ? Optional.empty()
                : Optional.of("Spark is not on the class path; add org.apache.spark:spark-core_2.13, version 4");
    }

    @Override
    public BatchExecutor create(Execution execution) {
        return new SparkExecutor(execution.master());
    }
}
