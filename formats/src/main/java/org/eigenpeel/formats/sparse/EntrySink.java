package org.eigenpeel.formats.sparse;

/** Takes a matrix's entries in any order, with rows and columns counted from 0. */
public interface EntrySink {
    void add(int row, int column, double value);
}
