using System.Collections;

namespace HullWhite.Barriers.Shims;

/// <summary>The methods of sequences and collections that .NET Standard 2.0 lacks.</summary>
internal static class CollectionShims
{
    public static IOrderedEnumerable<T> Order<T>(this IEnumerable<T> items) => items.OrderBy(item => item);

    public static IEnumerable<(TFirst First, TSecond Second)> Zip<TFirst, TSecond>(
        this IEnumerable<TFirst> first, IEnumerable<TSecond> second) => first.Zip(second, (a, b) => (a, b));

    public static IEnumerable<T[]> Chunk<T>(this IEnumerable<T> items, int size)
    {
        List<T> chunk = [];
        foreach (T item in items)
        {
            chunk.Add(item);
            if (chunk.Count == size)
            {
                yield return [.. chunk];
                chunk.Clear();
            }
        }

        if (chunk.Count > 0)
        {
            yield return [.. chunk];
        }
    }

    /// <summary>Unlike .NET's, it cannot count the result of a query.</summary>
    public static bool TryGetNonEnumeratedCount<T>(this IEnumerable<T> items, out int count)
    {
        int? known = (items as ICollection<T>)?.Count ?? (items as ICollection)?.Count;
        count = known ?? 0;
        return known.HasValue;
    }

    public static TValue? GetValueOrDefault<TKey, TValue>(this IReadOnlyDictionary<TKey, TValue> entries, TKey key) =>
        entries.TryGetValue(key, out TValue? value) ? value : default;
}
