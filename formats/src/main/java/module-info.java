import org.jspecify.annotations.NullMarked;

/** Graph files in, tables out. */
@NullMarked
@SuppressWarnings("requires-automatic")
module dev.varve.formats {
  requires transitive dev.varve.core;
  requires com.ctc.wstx;
  requires com.fasterxml.jackson.core;
  requires com.github.luben.zstd_jni;
  requires org.lz4.java;
  requires it.unimi.dsi.fastutil.core;
  requires org.apache.commons.compress;
  requires org.apache.commons.io;
  requires org.apache.commons.text;
  requires org.dhatim.fastexcel.reader;
  requires org.tukaani.xz;
  requires org.xerial.snappy;
  requires parquet.format.structures;

  exports dev.varve.formats to
      dev.varve.server,
      dev.varve.kafka,
      dev.varve.cli,
      dev.varve.bench;
  exports dev.varve.formats.read to
      dev.varve.server,
      dev.varve.kafka,
      dev.varve.cli,
      dev.varve.bench;
  exports dev.varve.formats.read.options to
      dev.varve.server,
      dev.varve.kafka,
      dev.varve.cli,
      dev.varve.bench;
  exports dev.varve.formats.read.time to
      dev.varve.server,
      dev.varve.kafka,
      dev.varve.cli;
  exports dev.varve.formats.read.unpack to
      dev.varve.server;
  exports dev.varve.formats.write to
      dev.varve.server,
      dev.varve.cli,
      dev.varve.bench;
}
