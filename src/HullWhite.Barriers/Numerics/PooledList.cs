using System.Buffers;

namespace HullWhite.Barriers.Numerics;

/// <summary>A growing list in pooled arrays, for items that an <see cref="Arena"/> cannot store.</summary>
internal sealed class PooledList<T>(int capacity) : IDisposable
{
    private T[] _items = ArrayPool<T>.Shared.Rent(Math.Max(1, capacity));
    private int _count;

    public Span<T> Span => _items.AsSpan(0, _count);

    public void Add(in T item)
    {
        if (_count == _items.Length)
        {
            T[] larger = ArrayPool<T>.Shared.Rent(2 * _count);
            Span.CopyTo(larger);
            Dispose();
            _items = larger;
        }

        _items[_count++] = item;
    }

    public void Truncate(int count)
    {
        Span[count..].Clear();
        _count = count;
    }

    public void Dispose()
    {
        Span.Clear();
        ArrayPool<T>.Shared.Return(_items);
    }
}
