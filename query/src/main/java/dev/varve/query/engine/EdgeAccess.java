package dev.varve.query.engine;

import dev.varve.chunkstore.Cursor;
import dev.varve.chunkstore.write.Rewritten;
import dev.varve.query.Engine;
import dev.varve.query.disk.DirectReader;
import dev.varve.query.disk.DiskSource;
import dev.varve.query.external.ExternalEngine;
import dev.varve.query.lists.ListSource;
import dev.varve.query.lists.StackLists;
import dev.varve.query.loops.EdgeEngine;
import dev.varve.query.loops.ListMaps;
import dev.varve.query.loops.PushPull;
import dev.varve.query.loops.SumRounds;
import dev.varve.query.loops.VertexMaps;
import dev.varve.query.loops.Workspace;
import dev.varve.query.memory.MemoryEngine;
import dev.varve.query.memory.MemorySource;
import dev.varve.query.parallel.Team;
import dev.varve.query.point.PointSource;
import dev.varve.query.state.VertexSet;
import org.jspecify.annotations.Nullable;

/** The engine that a plan names, put together: its source of lists, and the maps over those. */
final class EdgeAccess implements AutoCloseable {
  final StackLists layers;
  final EdgeEngine engine;
  final SumRounds sums;
  private final ListSource source;
  private final Workspace workspace;

  private @Nullable ListMaps listMaps;
  private boolean closed;

  EdgeAccess(
      GraphVersion graph,
      Plan plan,
      VertexMaps maps,
      VertexSet all,
      boolean topDown,
      Analytics analytics,
      RunControl control) {
    workspace = maps.workspace();
    layers =
        new StackLists(
            graph.stack(),
            plan.weighted(),
            plan.mappedBytes(),
            direction ->
                control.watch(
                    () ->
                        Rewritten.of(
                            graph.stack(),
                            direction,
                            plan.weighted(),
                            analytics.builder,
                            analytics.newId())));
    Team team = workspace.team;
    if (plan.evicting() && !graph.stack().runs().isEmpty()) {
      boolean chunks = plan.engine() != Engine.EXTERNAL;
      DirectReader reader =
          new DirectReader(team.size(), plan.depth(), () -> plan.cacheBytes(maps.columns()));
      source = new DiskSource(layers, team, reader, plan.bound(), chunks && !topDown);
      engine =
          plan.engine() == Engine.EXTERNAL
              ? new ExternalEngine(
                  plan.externalSizes(),
                  new ExternalEngine.Edges(layers, source, listMaps(), reader),
                  maps,
                  plan.bound(),
                  analytics.scratch)
              : new PushPull(source, workspace);
    } else if (graph.changes() != null || graph.stack().runs().isEmpty()) {
      GraphVersion.Changes changes = graph.changes();
      source =
          new PointSource(
              changes != null ? changes::reader : () -> Cursor.byRank(graph.stack()),
              plan.weighted(),
              team);
      engine = new PushPull(source, workspace);
    } else {
      MemorySource arrays = new MemorySource(layers, analytics.arrays, team, plan.bound());
      source = arrays;
      engine = new MemoryEngine(arrays, workspace, topDown);
    }
    sums = new SumRounds(engine, maps, all);
  }

  ListMaps listMaps() {
    if (listMaps == null) {
      listMaps = new ListMaps(source, workspace);
    }
    return listMaps;
  }

  /** The source goes first: it waits for reads that a failure has left in flight. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      try (engine;
          ListMaps _ = listMaps) {
        source.close();
      }
    }
  }
}
