import { securityHeaders } from '../../http/headers.ts';
import { fileHref, notFoundFile } from '../../http/urls.ts';
import type { HostedSite } from '../host.ts';

/** A CloudFormation template: a private bucket, and a distribution with the function and both policies. */
export function template({ scheme }: HostedSite, code: string): object {
  const Name = { Ref: 'AWS::StackName' };
  const attribute = (resource: string, name: string): object => ({ 'Fn::GetAtt': [resource, name] });
  const withDomain = (value: unknown, otherwise: unknown): object => ({ 'Fn::If': ['HasDomain', value, otherwise] });
  const resource = (type: string, Properties: object): object => ({ Type: `AWS::${type}`, Properties });
  const FunctionARN = attribute('Function', 'FunctionARN');

  const cachePolicy = {
    Name,
    // The files say "max-age=0". An edge still keeps each for a minute, so a new build needs no invalidation.
    MinTTL: 60,
    DefaultTTL: 60,
    MaxTTL: 60,
    // The function has put the variant in the URI by now, so Accept would only split the cache.
    ParametersInCacheKeyAndForwardedToOrigin: {
      EnableAcceptEncodingGzip: true,
      EnableAcceptEncodingBrotli: true,
      HeadersConfig: { HeaderBehavior: 'none' },
      CookiesConfig: { CookieBehavior: 'none' },
      QueryStringsConfig: { QueryStringBehavior: 'none' },
    },
  };
  // No function runs on an error from the origin, but a policy applies to those too.
  const headersPolicy = {
    Name,
    CustomHeadersConfig: { Items: [{ Header: 'Vary', Value: 'Accept, Accept-Encoding', Override: true }] },
    SecurityHeadersConfig: {
      ContentTypeOptions: { Override: true },
      FrameOptions: { FrameOption: securityHeaders['X-Frame-Options'], Override: true },
      ReferrerPolicy: { ReferrerPolicy: securityHeaders['Referrer-Policy'], Override: true },
    },
  };
  const distribution = {
    Enabled: true,
    HttpVersion: 'http2and3',
    Aliases: withDomain([new URL(scheme.origin).hostname], { Ref: 'AWS::NoValue' }),
    ViewerCertificate: withDomain(
      {
        AcmCertificateArn: { Ref: 'CertificateArn' },
        SslSupportMethod: 'sni-only',
        MinimumProtocolVersion: 'TLSv1.2_2021',
      },
      { CloudFrontDefaultCertificate: true },
    ),
    Origins: [
      {
        Id: 'bucket',
        DomainName: attribute('Bucket', 'RegionalDomainName'),
        OriginAccessControlId: { Ref: 'OriginAccess' },
        S3OriginConfig: { OriginAccessIdentity: '' },
      },
    ],
    DefaultCacheBehavior: {
      TargetOriginId: 'bucket',
      ViewerProtocolPolicy: 'redirect-to-https',
      AllowedMethods: ['GET', 'HEAD', 'OPTIONS'],
      Compress: true,
      CachePolicyId: { Ref: 'CachePolicy' },
      ResponseHeadersPolicyId: { Ref: 'HeadersPolicy' },
      FunctionAssociations: ['viewer-request', 'viewer-response'].map((EventType) => ({ EventType, FunctionARN })),
    },
    // S3 says 403 for a missing file to a reader that may not list the bucket.
    CustomErrorResponses: [403, 404].map((ErrorCode) => ({
      ErrorCode,
      ResponseCode: 404,
      ResponsePagePath: fileHref(scheme, notFoundFile('html')),
    })),
  };
  const source = `arn:\${AWS::Partition}:cloudfront::\${AWS::AccountId}:distribution/\${Distribution}`;
  const readable = {
    Effect: 'Allow',
    Principal: { Service: 'cloudfront.amazonaws.com' },
    Action: 's3:GetObject',
    Resource: { 'Fn::Join': ['', [attribute('Bucket', 'Arn'), '/*']] },
    Condition: { StringEquals: { 'AWS:SourceArn': { 'Fn::Sub': source } } },
  };

  return {
    AWSTemplateFormatVersion: '2010-09-09',
    Parameters: {
      CertificateArn: { Type: 'String', Default: '', Description: "A certificate in us-east-1 for the site's domain." },
    },
    Conditions: { HasDomain: { 'Fn::Not': [{ 'Fn::Equals': [{ Ref: 'CertificateArn' }, ''] }] } },
    Resources: {
      Bucket: resource('S3::Bucket', {}),
      BucketPolicy: resource('S3::BucketPolicy', {
        Bucket: { Ref: 'Bucket' },
        PolicyDocument: { Version: '2012-10-17', Statement: [readable] },
      }),
      OriginAccess: resource('CloudFront::OriginAccessControl', {
        OriginAccessControlConfig: {
          Name,
          OriginAccessControlOriginType: 's3',
          SigningBehavior: 'always',
          SigningProtocol: 'sigv4',
        },
      }),
      Function: resource('CloudFront::Function', {
        Name,
        AutoPublish: true,
        FunctionConfig: { Comment: 'Negotiates HTML, Markdown and JSON.', Runtime: 'cloudfront-js-2.0' },
        FunctionCode: code,
      }),
      CachePolicy: resource('CloudFront::CachePolicy', { CachePolicyConfig: cachePolicy }),
      HeadersPolicy: resource('CloudFront::ResponseHeadersPolicy', { ResponseHeadersPolicyConfig: headersPolicy }),
      Distribution: resource('CloudFront::Distribution', { DistributionConfig: distribution }),
    },
    Outputs: {
      Bucket: { Value: { Ref: 'Bucket' } },
      Domain: { Value: attribute('Distribution', 'DomainName') },
    },
  };
}
