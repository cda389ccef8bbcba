using System.Numerics;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>A run of numbers in an arena. Unlike a span it can be kept in a class.</summary>
internal readonly struct Block
{
    // The range is checked when a block is made, and not at each of its many uses.
    private readonly double[] _array;
    private readonly int _start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block(double[] array, int start, int length)
    {
        Length = array.AsSpan(start, length).Length;
        _array = array;
        _start = start;
    }

    public int Length { get; }

    /// <summary>The numbers. A default block has none to ask for.</summary>
    public Span<double> Numbers
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Spans.Unchecked(_array, _start, Length);
    }

    public Span<Vector<double>> Vectors
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Lanes.Of(Numbers);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> As<T>()
        where T : unmanaged => Spans.Cast<double, T>(Numbers);

    /// <summary>One of the rows of equal length into which the block is divided.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Row(int index, int rowLength) => Lanes.Of(Numbers.Slice(index * rowLength, rowLength));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Slice(int from, int count) => new(_array, _start + from, count);
}
