import org.jspecify.annotations.NullMarked;

/** The HTTP service and its live page. */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.varve.server {
  requires com.fasterxml.jackson.databind;
  requires dev.varve.formats;
  requires dev.varve.platform;
  requires dev.varve.store;
  requires jdk.management;
  requires micrometer.registry.prometheus;
  requires org.eclipse.jetty.server;

  exports dev.varve.server.results to
      dev.varve.cli;
  exports dev.varve.server.tables to
      dev.varve.cli;
  exports dev.varve.server to
      dev.varve.cli;
}
