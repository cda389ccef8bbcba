namespace HullWhite.Barriers.Shims;

/// <summary>Stands in for .NET's type of this name.</summary>
internal static class HashCode
{
    public static int Combine<T1, T2, T3, T4>(T1 a, T2 b, T3 c, T4 d) => (a, b, c, d).GetHashCode();

    public static int Combine<T1, T2, T3, T4, T5>(T1 a, T2 b, T3 c, T4 d, T5 e) => (a, b, c, d, e).GetHashCode();
}
