using System.Buffers;

namespace HullWhite.Barriers.Numerics;

/// <summary>Scratch memory for one solve, cut from pooled arrays and given back all at once.</summary>
internal sealed class Arena : IDisposable
{
    private const int FirstChunk = 8192;
    private readonly List<double[]> _chunks = [];
    private int _used;

    /// <summary>A block whose contents are arbitrary.</summary>
    public ArraySegment<double> Take(int length)
    {
        if (_chunks.Count == 0 || _used + length > _chunks[^1].Length)
        {
            _chunks.Add(ArrayPool<double>.Shared.Rent(Math.Max(length, FirstChunk << Math.Min(_chunks.Count, 5))));
            _used = 0;
        }

        var block = new ArraySegment<double>(_chunks[^1], _used, length);
        _used += length;
        return block;
    }

    public void Dispose()
    {
        foreach (double[] chunk in _chunks)
        {
            ArrayPool<double>.Shared.Return(chunk);
        }

        _chunks.Clear();
    }
}
