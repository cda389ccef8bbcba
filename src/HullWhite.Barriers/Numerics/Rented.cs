using System.Buffers;

namespace HullWhite.Barriers.Numerics;

/// <summary>A pooled array for items that hold references, which an <see cref="Arena"/> cannot store.</summary>
internal readonly struct Rented<T>(int length) : IDisposable
{
    /// <summary>It may be longer than was asked for.</summary>
    public T[] Array { get; } = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => Array.AsSpan(0, length);

    public void Dispose()
    {
        Span.Clear();
        ArrayPool<T>.Shared.Return(Array);
    }
}
