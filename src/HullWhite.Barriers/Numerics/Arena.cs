using System.Buffers;

namespace HullWhite.Barriers.Numerics;

/// <summary>Scratch memory for one solve, cut from pooled arrays and given back all at once.</summary>
internal sealed class Arena : IDisposable
{
    private const int FirstChunk = 16384;
    private double[] _chunk = [];
    private List<double[]>? _full;
    private int _used;

    /// <summary>A block whose contents are arbitrary.</summary>
    public ArraySegment<double> Take(int length)
    {
        if (_used + length > _chunk.Length)
        {
            Grow(length);
        }

        _used += length;
        return new ArraySegment<double>(_chunk, _used - length, length);
    }

    public void Dispose()
    {
        _full?.ForEach(static chunk => ArrayPool<double>.Shared.Return(chunk));
        ArrayPool<double>.Shared.Return(_chunk);
        (_chunk, _full, _used) = ([], null, 0);
    }

    private void Grow(int length)
    {
        if (_chunk.Length > 0)
        {
            (_full ??= []).Add(_chunk);
        }

        (_chunk, _used) = (ArrayPool<double>.Shared.Rent(Math.Max(length, Math.Clamp(2 * _chunk.Length, FirstChunk, 32 * FirstChunk))), 0);
    }
}
