using System.Buffers;
using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Numerics;

/// <summary>Scratch memory for one solve, cut from pooled arrays and given back all at once.</summary>
internal sealed class Arena : IDisposable
{
    // Fitted, in numbers: an ordinary price needs one first chunk, and doubling stops before chunks waste much.
    private const int FirstChunk = 1 << 14;
    private const int LargestChunk = 1 << 19;
    private double[] _chunk = [];
    private List<double[]>? _full;
    private int _used;
    private Arena? _inner;

    /// <summary>A block whose contents are arbitrary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Take(int length)
    {
        int padded = Lanes.Padded(length);
        if (padded >= _chunk.Length - _used)
        {
            Grow(padded);
        }

        _used += padded;
        return new Block(_chunk, _used - padded, length);
    }

    /// <summary>A block for items that hold only numbers, all zero.</summary>
    public Block TakeCleared<T>(int count)
        where T : unmanaged
    {
        Block block = Take(count * (Unsafe.SizeOf<T>() / sizeof(double)));
        block.Numbers.Clear();
        return block;
    }

    /// <summary>The items of such a block.</summary>
    public Span<T> Cleared<T>(int count)
        where T : unmanaged => TakeCleared<T>(count).As<T>();

    /// <summary>An empty arena for one part of the solve. It lasts until the next is asked for.</summary>
    public Arena Inner()
    {
        _inner?.Dispose();
        return _inner ??= new Arena();
    }

    public void Dispose()
    {
        _inner?.Dispose();
        _full?.ForEach(static chunk => ArrayPool<double>.Shared.Return(chunk));
        ArrayPool<double>.Shared.Return(_chunk);
        _chunk = [];
        _full = null;
        _used = 0;
    }

    private void Grow(int length)
    {
        if (_chunk.Length > 0)
        {
            (_full ??= []).Add(_chunk);
        }

        int usual = Math.Clamp(2 * _chunk.Length, FirstChunk, LargestChunk);
        _chunk = ArrayPool<double>.Shared.Rent(Math.Max(length + Lanes.Width, usual));
        _used = Spans.ToAlignment(_chunk);
    }
}
