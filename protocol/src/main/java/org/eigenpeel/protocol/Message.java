package org.eigenpeel.protocol;

/** Marks a record that may travel between nodes. Nobody changes its arrays once it is sent. */
public interface Message {}
