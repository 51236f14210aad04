/** Problems, settings and results, and the service interfaces of backends, integrators and systems. */
@SuppressWarnings("module") // The modules that share the internal package are compiled later.
module org.gramsteer.api {
    requires static org.jspecify;

    exports org.gramsteer.api;
    exports org.gramsteer.spi;
    exports org.gramsteer.api.internal to
            org.gramsteer,
            org.gramsteer.io;
}
