package dev.varve.chunkstore;

import dev.varve.chunkstore.events.SpilledEvents;
import dev.varve.core.BadInputException;
import dev.varve.core.Order;
import dev.varve.platform.file.CheckedFile;
import dev.varve.platform.file.CheckedFileWriter;
import dev.varve.platform.memory.Block;
import dev.varve.platform.memory.Memory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The table of contents that ends a run's index file. The file's last eight bytes say where it
 * starts, and all offsets in it are into the same file.
 *
 * @param ids how many ids there were when the run was written
 * @param retired how many of them were retired
 * @param loops the self-loops that the run adds, less those that it removes
 * @param rankOfIdAt -1 if only some ids have a rank, which is then their place among those
 * @param ranks how many ranks the run gives out, or -1 if it does not number the vertices
 * @param sections added and removed lists of the out-direction, then the same of the in-direction
 * @param order how a base run is arranged; {@link Order#AUTO} in other runs, and in those of format
 *     1, which have zeros here
 * @param compressed whether the added lists are
 * @param events those of a spill in a store that keeps time, whose lists are all empty
 */
public record Contents(
    int ids,
    int retired,
    long loops,
    int ranks,
    long rankOfIdAt,
    long idOfRankAt,
    int chunkFiles,
    List<Section> sections,
    Order order,
    boolean compressed,
    SpilledEvents.@Nullable Header events) {
  private static final int CODEC_PLAIN = 0;
  private static final int CODEC_GAPS = 1;

  private static final List<Level> LEVELS = List.of(Level.values());
  private static final List<Order> ORDERS = List.of(Order.values());
  private static final int MAX_RECORD_BYTES = 64;

  /**
   * One set of lists.
   *
   * @param verticesAt the sorted vertices that have an entry, or -1 if entry and vertex are the
   *     same
   * @param slotsAt the vertices whose lists are in stripes, in the order in which they lie there;
   *     of compressed lists, the wide groups
   */
  public record Section(
      int entries,
      long records,
      long verticesAt,
      long indexAt,
      long inlineWeightsAt,
      long slotsAt,
      List<Stripe> stripes) {
    public static final Section EMPTY = new Section(0, 0, -1, 0, 0, 0, List.of());
  }

  public void write(CheckedFileWriter index) {
    long records = 2 + sections.stream().mapToLong(section -> 1 + section.stripes.size()).sum();
    int bytes = Math.toIntExact(Memory.align(records * MAX_RECORD_BYTES, Memory.PAGE));
    try (Block block = Block.allocate(bytes)) {
      ByteBuffer out = Memory.buffer(block.address(), bytes);
      out.putInt(compressed ? CODEC_GAPS : CODEC_PLAIN).putInt(ids).putInt(retired).putLong(loops);
      out.putInt(ranks)
          .putLong(rankOfIdAt)
          .putLong(idOfRankAt)
          .putInt(chunkFiles)
          .putInt(sections.size());
      for (Section section : sections) {
        out.putInt(section.entries).putLong(section.records).putLong(section.verticesAt);
        out.putLong(section.indexAt).putLong(section.inlineWeightsAt).putLong(section.slotsAt);
        out.putInt(section.stripes.size());
        for (Stripe stripe : section.stripes) {
          out.putInt(LEVELS.indexOf(stripe.level()))
              .putInt(stripe.file())
              .putLong(stripe.offset())
              .putLong(stripe.bytes());
          out.putInt(stripe.firstSlot()).putInt(stripe.slots()).putLong(stripe.usedBytes());
        }
      }
      out.putInt(ORDERS.indexOf(order)).putInt(events == null ? 0 : 1);
      if (events != null) {
        events.write(out);
      }
      long offset = index.claim(bytes);
      out.putLong(bytes - Long.BYTES, offset);
      index.write(offset, block.address(), bytes);
    }
  }

  static Contents read(CheckedFile index) {
    long offset = Memory.getLong(index.address(index.length() - Long.BYTES, Long.BYTES));
    int bytes = (int) (index.length() - offset);
    ByteBuffer in = Memory.buffer(index.address(offset, bytes), bytes);
    int codec = in.getInt();
    if (codec != CODEC_PLAIN && codec != CODEC_GAPS) {
      throw new BadInputException(
          index.file().path() + " uses codec " + codec + "; use a newer release of Varve");
    }
    return new Contents(
        in.getInt(),
        in.getInt(),
        in.getLong(),
        in.getInt(),
        in.getLong(),
        in.getLong(),
        in.getInt(),
        readSections(in),
        ORDERS.get(in.getInt()),
        codec == CODEC_GAPS,
        in.getInt() == 0 ? null : SpilledEvents.Header.read(in));
  }

  private static List<Section> readSections(ByteBuffer in) {
    List<Section> sections = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      sections.add(
          new Section(
              in.getInt(),
              in.getLong(),
              in.getLong(),
              in.getLong(),
              in.getLong(),
              in.getLong(),
              readStripes(in)));
    }
    return List.copyOf(sections);
  }

  private static List<Stripe> readStripes(ByteBuffer in) {
    List<Stripe> stripes = new ArrayList<>();
    for (int left = in.getInt(); left > 0; left--) {
      stripes.add(
          new Stripe(
              LEVELS.get(in.getInt()),
              in.getInt(),
              in.getLong(),
              in.getLong(),
              in.getInt(),
              in.getInt(),
              in.getLong()));
    }
    return List.copyOf(stripes);
  }
}
