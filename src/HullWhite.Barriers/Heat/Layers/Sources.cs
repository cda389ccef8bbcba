using System.Numerics;
using System.Runtime.CompilerServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>A growing list of point sinks, in whole vectors: an age, a place, and a mass for each channel.</summary>
internal sealed class Sources(int channels, Arena arena)
{
    // Fitted: room for an ordinary contract's whole history.
    private const int FirstCapacity = 160;
    private const int MassRow = 2;
    private Block _storage = arena.Take((MassRow + channels) * FirstCapacity);
    private int _capacity = FirstCapacity;

    public int Channels => channels;

    /// <summary>The number of points.</summary>
    public int Count { get; private set; }

    public Span<Vector<double>> Ages => Row(0);

    public Span<Vector<double>> Places => Row(1);

    /// <summary>The number of vectors from one row to the next.</summary>

    public int Stride => (int)((uint)_capacity / (uint)Lanes.Width);

    public Span<Vector<double>> Masses(int channel) => Row(MassRow + channel);

    /// <summary>Keeps only the first points.</summary>
    public void Truncate(int count) => Count = count;

    /// <summary>Adds room for some vectors of points, and returns the rows from the first of them on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector<double>> Extend(int vectors)
    {
        int first = Count;
        if (first + vectors * Lanes.Width > _capacity)
        {
            Grow(2 * (first + vectors * Lanes.Width));
        }

        Count += vectors * Lanes.Width;
        return Lanes.Of(_storage.Numbers[first..]);
    }

    private void Grow(int capacity)
    {
        Block storage = arena.Take((MassRow + channels) * capacity);
        for (int row = 0; row < MassRow + channels; row++)
        {
            Row(row).CopyTo(storage.Row(row, capacity));
        }

        _storage = storage;
        _capacity = capacity;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<double>> Row(int row) => Lanes.Of(_storage.Numbers.Slice(row * _capacity, Count));
}
