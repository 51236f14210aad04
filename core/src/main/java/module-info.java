/** The solvers, and the builders of systems. A program also needs a backend on its module path. */
@SuppressWarnings("module") // The modules that share internal packages are compiled later.
module org.gramsteer {
    requires transitive org.gramsteer.api;
    requires org.codehaus.commons.compiler;
    requires org.codehaus.janino;
    requires static org.jspecify;

    exports org.gramsteer;
    exports org.gramsteer.internal to
            org.gramsteer.cli,
            org.gramsteer.io;
    exports org.gramsteer.internal.batch to
            org.gramsteer.cli,
            org.gramsteer.io,
            org.gramsteer.spark;
    exports org.gramsteer.internal.discovery to
            org.gramsteer.cli,
            org.gramsteer.io,
            org.gramsteer.testkit;
    exports org.gramsteer.internal.formula to
            org.gramsteer.io;
    exports org.gramsteer.internal.network to
            org.gramsteer.io;
    exports org.gramsteer.internal.ocp to
            org.gramsteer.io;
    exports org.gramsteer.internal.spectrum to
            org.gramsteer.io;

    uses org.gramsteer.internal.batch.ExecutorProvider;
    uses org.gramsteer.spi.BackendProvider;
    uses org.gramsteer.spi.IntegratorProvider;
    uses org.gramsteer.spi.SystemProvider;

    provides org.gramsteer.internal.batch.ExecutorProvider with
            org.gramsteer.internal.batch.ThreadsProvider;
    provides org.gramsteer.spi.IntegratorProvider with
            org.gramsteer.internal.ode.Dop853Provider,
            org.gramsteer.internal.ode.RadauProvider;
}
