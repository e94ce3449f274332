package dev.varve.formats.read.text;

import java.util.ArrayList;
import java.util.List;

/** The lines of the summary. There are only so many, however many parts or bad rows there are. */
public final class Notes {
  private static final int MOST_OF_A_KIND = 10;

  private final List<String> parts = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();
  private final List<String> skipped = new ArrayList<>();
  private long partCount;
  private long skippedCount;

  public void part(String description) {
    if (partCount++ < MOST_OF_A_KIND) {
      parts.add(description);
    }
  }

  public void once(String remark) {
    if (remarks.size() < 3 * MOST_OF_A_KIND && !remarks.contains(remark)) {
      remarks.add(remark);
    }
  }

  public void skipped(String refusal) {
    if (skippedCount++ < MOST_OF_A_KIND) {
      skipped.add("  skipped " + refusal);
    }
  }

  public long skippedCount() {
    return skippedCount;
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>(parts);
    if (partCount > parts.size()) {
      lines.add("and " + (partCount - parts.size()) + " more files");
    }
    remarks.forEach(remark -> lines.add("  " + remark));
    lines.addAll(skipped);
    if (skippedCount > skipped.size()) {
      lines.add("  and " + (skippedCount - skipped.size()) + " more bad rows");
    }
    return lines;
  }
}
