// Gil-Pelaez (1951), "Note on the inversion theorem".
import { type Complex, complex } from "@heston/complex";
import { fourierIntegral, type Integration } from "../quadrature/fourier-integral";

/** P(X > x) = ½ + (1/π)·∫ Re[exp(−iux)·φ(u)/(iu)] du. */
export function gilPelaez(phi: (u: number) => Complex, x: number, settings: Integration): number {
  return 0.5 + fourierIntegral({ k: x, phi, weight: overIU }, settings);
}

/** 1/(iu). */
export function overIU(u: number): Complex {
  return complex(0, -1 / u);
}
