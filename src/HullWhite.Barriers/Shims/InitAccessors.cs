// The signature of an init accessor names IsExternalInit, which the .NET Standard 2.0 build declares for itself. Code
// compiled against that build must still find the type when it is given the .NET 10 build. This is the only file here
// that the .NET 10 build has.
#if NET
#pragma warning disable RS0016 // The type is .NET's, and no part of this library's API.
[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(System.Runtime.CompilerServices.IsExternalInit))]
#pragma warning restore RS0016
#endif
