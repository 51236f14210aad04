package org.gramsteer.io.internal.array;

import java.nio.ByteBuffer;

/** The ways in which binary files store a number. */
enum NumberType {
    I1(1),
    U1(1),
    I2(2),
    U2(2),
    I4(4),
    U4(4),
    I8(8),
    U8(8),
    F2(2),
    F4(4),
    F8(8);

    private final int bytes;

    NumberType(int bytes) {
        this.bytes = bytes;
    }

    int bytes() {
        return bytes;
    }

    /** Returns the number with this index, in the buffer's byte order. */
    double get(ByteBuffer data, int index) {
        int at = index * bytes;
        return switch (this) {
            case I1 -> data.get(at);
            case U1 -> Byte.toUnsignedInt(data.get(at));
            case I2 -> data.getShort(at);
            case U2 -> data.getChar(at);
            case I4 -> data.getInt(at);
            case U4 -> (double) Integer.toUnsignedLong(data.getInt(at));
            case I8 -> (double) data.getLong(at);
            case U8 -> 2.0 * (double) (data.getLong(at) >>> 1) + (double) (data.getLong(at) & 1);
            case F2 -> half(data.getChar(at));
            case F4 -> data.getFloat(at);
            case F8 -> data.getDouble(at);
        };
    }

    private static double half(int bits) {
        int exponent = (bits >> 10) & 0x1f;
        int fraction = bits & 0x3ff;
        double size = exponent == 0 ? Math.scalb((double) fraction, -24) : Math.scalb(1024.0 + fraction, exponent - 25);
        if (exponent == 0x1f) {
            size = fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
        }
        return bits >= 0x8000 ? -size : size;
    }
}
