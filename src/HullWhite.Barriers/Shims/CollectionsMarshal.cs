using System.Linq.Expressions;

namespace HullWhite.Barriers.Shims;

/// <summary>Stands in for .NET's class of this name.</summary>
internal static class CollectionsMarshal
{
    /// <summary>The list's own storage, not a copy.</summary>
    public static Span<T> AsSpan<T>(List<T>? list) => list is null ? default : new(Storage<T>.Of(list), 0, list.Count);

    // The field is private, but its name is part of the serialized form of a list, so every runtime keeps it.
    private static class Storage<T>
    {
        public static readonly Func<List<T>, T[]> Of = Reader();

        private static Func<List<T>, T[]> Reader()
        {
            ParameterExpression list = Expression.Parameter(typeof(List<T>));
            return Expression.Lambda<Func<List<T>, T[]>>(Expression.Field(list, "_items"), list).Compile();
        }
    }
}
