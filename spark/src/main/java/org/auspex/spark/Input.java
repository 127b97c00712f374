package org.auspex.spark;

import org.apache.spark.api.java.JavaRDD;

/** A file as executors read it: what the driver saw at its head, and its parts. */
record Input(Shape shape, String hash, JavaRDD<Parsed> parts) {}
