import Link from 'next/link';

export default function Home() {
  return (
    <main>
      <h1>Example app</h1>
      <p>
        See the <Link href="/pricing">prices</Link>, or read the <a href="/docs">docs</a>.
      </p>
    </main>
  );
}
